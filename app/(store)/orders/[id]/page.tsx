import type { Metadata } from "next";
import type { ReactNode } from "react";
import { resourcePath } from "@/components/store/data/api";
import { load, type StorePageProps } from "@/components/store/data/load";
import { OrderPage } from "@/components/store/order/order-page";
import { StoreShell } from "@/components/store/shell/store-shell";
import type { OrderState } from "@/lib/storefront/states";

export const metadata: Metadata = { title: "Your order" };

export default async function Page({ params }: StorePageProps<"id">): Promise<ReactNode> {
  const state = await load<OrderState>(resourcePath("order", (await params).id));
  return (
    <StoreShell>
      <OrderPage initial={state} />
    </StoreShell>
  );
}
