import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ResourceDetail } from "@/components/admin/resources/resource-detail";

export const metadata: Metadata = { title: "Order" };

export default async function OrderPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <ResourceDetail kind="orders" id={(await params).id} />;
}
