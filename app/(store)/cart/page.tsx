import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { EmptyCart } from "@/components/store/cart/cart-outcomes";
import { loadShop } from "@/components/store/data/load";
import { StoreShell } from "@/components/store/shell/store-shell";
import { getPageContext } from "@/lib/http/page-context";
import { pageUrls } from "@/lib/shop/urls";

export const metadata: Metadata = { title: "Your cart" };

export default async function OwnCartPage(): Promise<ReactNode> {
  const [{ basePath }, { cart }] = await Promise.all([getPageContext(), loadShop()]);
  if (cart) redirect(pageUrls.cart(basePath, cart.id));
  return (
    <StoreShell>
      <EmptyCart />
    </StoreShell>
  );
}
