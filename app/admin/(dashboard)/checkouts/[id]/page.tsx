import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ResourceDetail } from "@/components/admin/resources/resource-detail";

export const metadata: Metadata = { title: "Checkout" };

export default async function CheckoutPage({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <ResourceDetail kind="checkouts" id={(await params).id} />;
}
