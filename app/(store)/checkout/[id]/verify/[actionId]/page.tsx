import type { Metadata } from "next";
import type { ReactNode } from "react";
import { resourcePath } from "@/components/store/data/api";
import { find, type StorePageProps } from "@/components/store/data/load";
import { StoreShell } from "@/components/store/shell/store-shell";
import { MissingAction, VerifyPage } from "@/components/store/verify/verify-page";
import type { CheckoutState } from "@/lib/storefront/states";
import { VERSIONS } from "@/lib/ucp/releases/versions";

export const metadata: Metadata = { title: "Verify your payment" };

export default async function Page({ params }: StorePageProps<"id" | "actionId">): Promise<ReactNode> {
  const { id, actionId } = await params;
  const state = await find<CheckoutState>(resourcePath("checkout", id));
  return (
    <StoreShell chrome="bare">
      {state ? (
        <VerifyPage initial={state} actionId={actionId} />
      ) : (
        <MissingAction actionId={actionId} version={VERSIONS[0]} />
      )}
    </StoreShell>
  );
}
