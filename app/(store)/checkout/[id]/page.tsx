import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CheckoutPage } from "@/components/store/checkout/checkout-page";
import type { StorePageProps } from "@/components/store/data/load";
import { loadBasket } from "@/components/store/data/load-basket";
import { MissingEmbedded } from "@/components/store/embedded/host-gate";
import { StoreShell } from "@/components/store/shell/store-shell";
import type { CheckoutState } from "@/lib/storefront/states";

export const metadata: Metadata = { title: "Checkout" };

export default async function Page(props: StorePageProps<"id">): Promise<ReactNode> {
  const { state, embedding } = await loadBasket<CheckoutState>("checkout", props);
  return (
    <StoreShell chrome="focused" embedding={embedding}>
      {state ? <CheckoutPage initial={state} embedding={embedding} /> : <MissingEmbedded embedding={embedding} />}
    </StoreShell>
  );
}
