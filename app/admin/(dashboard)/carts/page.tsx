import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ResourceList } from "@/components/admin/resources/resource-list";
import { PageHeader } from "@/components/admin/shell/page-header";

export const metadata: Metadata = { title: "Carts" };

export default function CartsPage(): ReactNode {
  return (
    <>
      <PageHeader title="Carts" description="What agents and buyers have picked, before any checkout." />
      <ResourceList kind="carts" />
    </>
  );
}
