import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CartPage } from "@/components/store/cart/cart-page";
import type { StorePageProps } from "@/components/store/data/load";
import { loadBasket } from "@/components/store/data/load-basket";
import { MissingEmbedded } from "@/components/store/embedded/host-gate";
import { StoreShell } from "@/components/store/shell/store-shell";
import type { CartState } from "@/lib/storefront/states";

export const metadata: Metadata = { title: "Your cart" };

export default async function Page(props: StorePageProps<"id">): Promise<ReactNode> {
  const { state, embedding } = await loadBasket<CartState>("cart", props);
  return (
    <StoreShell chrome="cart" embedding={embedding}>
      {state ? <CartPage initial={state} embedding={embedding} /> : <MissingEmbedded embedding={embedding} />}
    </StoreShell>
  );
}
