import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ResourceDetail } from "@/components/admin/resources/resource-detail";

export const metadata: Metadata = { title: "Cart" };

export default async function CartPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <ResourceDetail kind="carts" id={(await params).id} />;
}
