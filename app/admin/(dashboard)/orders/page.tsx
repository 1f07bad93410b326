import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ResourceList } from "@/components/admin/resources/resource-list";
import { PageHeader } from "@/components/admin/shell/page-header";

export const metadata: Metadata = { title: "Orders" };

export default function OrdersPage(): ReactNode {
  return (
    <>
      <PageHeader title="Orders" description="Completed checkouts. Ship or refund one to send its webhook." />
      <ResourceList kind="orders" />
    </>
  );
}
