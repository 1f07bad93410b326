import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ResourceList } from "@/components/admin/resources/resource-list";
import { PageHeader } from "@/components/admin/shell/page-header";

export const metadata: Metadata = { title: "Checkouts" };

export default function CheckoutsPage(): ReactNode {
  return (
    <>
      <PageHeader title="Checkouts" description="Sessions on their way to an order, and those that ended." />
      <ResourceList kind="checkouts" />
    </>
  );
}
