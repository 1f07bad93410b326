"use client";

import { ExternalLink, ShieldCheck, Truck } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState, Notice } from "@/components/ui/states";
import { useTheme } from "@/components/ui/theme";
import { BINDINGS } from "@/lib/embedded/bindings";
import { onThisOrigin, type Embeddable, type Setup } from "./agent/knowledge";
import { nextMove } from "./agent/script";
import type { Session, SessionState } from "./agent/session";
import { ActionPage } from "./host/action-page";
import { EmbeddedPage } from "./host/embedded-page";
import { HostMenu, type HostOptions } from "./host/host-menu";

function embeddedUrl(
  { kind, url, delegate = [] }: Embeddable,
  setup: Setup,
  { declined }: HostOptions,
  theme: string,
): string {
  const names = BINDINGS[kind].parameters;
  const address = new URL(onThisOrigin(url, setup));
  const wanted = delegate.filter((name) => !declined.includes(name));
  address.searchParams.set(names.version, setup.release);
  if (wanted.length > 0) address.searchParams.set(names.delegate, wanted.join(","));
  if (theme !== "system") address.searchParams.set(names.scheme, theme);
  return address.href;
}

interface BuyerPaneProps {
  setup: Setup;
  session: Session;
  state: SessionState;
}

/** The page that the buyer would be given at this point of the script. */
export function BuyerPane({ setup, session, state: { knowledge, action, halt } }: BuyerPaneProps): ReactNode {
  const { page, checkout, productUrl } = knowledge;
  const { theme } = useTheme();
  const [options, setOptions] = useState<HostOptions>({ declined: [], upgrade: false });
  const pane = useRef<HTMLElement>(null);

  useEffect(() => {
    // This window loses the focus to the frame as soon as the buyer touches the page.
    const touched = (): void => void (pane.current?.contains(document.activeElement) && session.doubt());
    window.addEventListener("blur", touched);
    return () => window.removeEventListener("blur", touched);
  }, [session]);

  const link = onThisOrigin(checkout?.order?.permalink_url ?? page?.url ?? productUrl ?? `${setup.base}/`, setup);
  const embedded = setup.embedded && page?.delegate ? page : undefined;
  const src = embedded ? embeddedUrl(embedded, setup, options, theme) : link;
  // Until it hands off, the agent's platform shows a payment's actions, and the store's page must not show them too.
  const verifying = checkout?.actions && halt?.kind !== "buyer";
  // An update replaces everything, so one from the agent would drop the cards that the host gives in the handshake.
  const preparing = embedded && !halt && nextMove(knowledge, setup)?.stage === "Delivery";

  return (
    <section
      ref={pane}
      aria-label="Buyer's page"
      className="flex min-w-0 flex-col overflow-clip rounded-lg border bg-surface shadow-card max-lg:h-160"
    >
      <div className="flex h-11 shrink-0 items-center gap-2 border-b px-3">
        <h2 className="shrink-0 pl-1 font-semibold">Buyer</h2>
        <p
          title={src}
          className="min-w-0 flex-1 truncate rounded-md bg-subtle px-2.5 py-1 font-mono text-xs text-muted"
        >
          {src.replace(/^https?:\/\//, "")}
        </p>
        {embedded && <HostMenu offered={embedded.delegate ?? []} options={options} onChange={setOptions} />}
        <Button asChild size="sm" variant="ghost" icon={ExternalLink}>
          <a href={link} target="_blank" rel="noreferrer" aria-label="Open the buyer's page in a new tab" />
        </Button>
      </div>
      {setup.embedded && page && !embedded && (
        <Notice tone="warning" className="m-2">
          The store offers no embedding for this {page.kind}, so this is its ordinary page.
        </Notice>
      )}
      <div className="relative min-h-0 flex-1 bg-canvas">
        {verifying ? (
          !action?.visible && (
            <EmptyState icon={ShieldCheck} title="The bank is verifying the payment">
              The platform collects device data out of sight, then shows the buyer a challenge.
            </EmptyState>
          )
        ) : preparing ? (
          <EmptyState icon={Truck} title="The agent is filling in the delivery">
            The host frames the checkout once that is done.
          </EmptyState>
        ) : embedded ? (
          <EmbeddedPage
            key={`${src} ${options.upgrade}`}
            kind={embedded.kind}
            src={src}
            setup={setup}
            session={session}
            upgrade={options.upgrade}
          />
        ) : (
          <iframe key={src} src={src} title="The store" className="size-full" />
        )}
        {action && <ActionPage key={action.id} action={action} setup={setup} session={session} />}
      </div>
    </section>
  );
}
