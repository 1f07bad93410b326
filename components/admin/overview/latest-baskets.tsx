"use client";

import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Money } from "@/components/ui/money";
import { EmptyState, Loaded } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import type { Cart, Checkout } from "@/lib/control/client";
import { useControl } from "../data/control";
import { AdminLink } from "../data/paths";
import { useLive } from "../data/queries";
import { IdLink, shortId } from "../lists/id-link";
import { StatusBadge } from "../lists/status-badge";
import { ExpireButton } from "../resources/basket-actions";
import { Handoff } from "../resources/handoff";
import { EXPIRY_POLL, isOpen, KINDS, quantityOf, RESOURCE_TOPICS, statusOf } from "../resources/kinds";
import { Lines } from "../resources/lines";

const BASKETS = 4;
const LINES = 4;

function Basket({ basket }: { basket: Cart | Checkout }): ReactNode {
  const { id, line_items, order_id } = basket;
  return (
    <article aria-label={shortId(id)} className="space-y-1.5 py-3">
      <div className="flex items-center gap-2 px-4">
        <IdLink id={id} />
        <StatusBadge status={statusOf(basket)} />
        <RelativeTime at={basket.created_at} className="text-xs text-muted max-xl:hidden" />
        <Money amount={basket.total} currency={basket.currency} className="ml-auto font-semibold" />
      </div>
      {isOpen(basket) ? (
        <>
          <Lines compact resource={{ ...basket, line_items: line_items.slice(0, LINES) }} />
          <div className="flex flex-wrap items-center gap-1.5 px-4">
            <ExpireButton basket={basket} size="sm" />
            <Handoff url={basket.page_url} size="sm" />
            {line_items.length > LINES && (
              <p className="ml-auto text-xs text-muted">{line_items.length - LINES} more in it</p>
            )}
          </div>
        </>
      ) : (
        <div className="flex items-center gap-3 px-4 text-xs text-muted">
          <p className="flex-1 truncate">
            {line_items.map((line) => `${quantityOf(line)} × ${line.item.title}`).join(", ")}
          </p>
          {order_id && <IdLink id={order_id} />}
        </div>
      )}
    </article>
  );
}

export function LatestBaskets({ kind }: { kind: "carts" | "checkouts" }): ReactNode {
  const baskets = useControl()[kind];
  // Only the detail has the stock of each line.
  const load = async (): Promise<(Cart | Checkout)[]> =>
    Promise.all((await baskets.list({ limit: BASKETS })).data.map(({ id }) => baskets.get(id)));
  const query = useLive([kind, "latest"], RESOURCE_TOPICS, load, EXPIRY_POLL);
  const { icon, source } = KINDS[kind];
  const all = (
    <AdminLink to={`/${kind}`} className="link text-xs">
      All {kind}
    </AdminLink>
  );
  return (
    <Card flush title={`Latest ${kind}`} actions={all}>
      <Loaded query={query} rows={3}>
        {(latest) => (
          <div className="divide-y">
            {latest.map((basket) => (
              <Basket key={basket.id} basket={basket} />
            ))}
            {latest.length === 0 && (
              <EmptyState icon={icon} title={`No ${kind} yet`}>
                {source}
              </EmptyState>
            )}
          </div>
        )}
      </Loaded>
    </Card>
  );
}
