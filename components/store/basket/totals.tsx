import clsx from "clsx";
import type { ReactNode } from "react";
import { Money } from "@/components/ui/money";
import { amountOf, type Total } from "@/lib/commerce/views";

const LABELS: Record<Exclude<Total["type"], "total">, string> = {
  subtotal: "Subtotal",
  items_discount: "Discounts",
  discount: "Order discount",
  fulfillment: "Delivery",
  tax: "Tax",
};

interface TotalsProps {
  totals: Total[];
  currency: string;
  label?: string;
  /** An edit is on its way, so the figures are about to change. */
  busy?: boolean;
}

export function Totals({ totals, currency, label = "Total", busy }: TotalsProps): ReactNode {
  return (
    <dl aria-busy={busy} className={clsx("space-y-2", busy && "[&_dd]:text-muted")}>
      {totals.map(
        ({ type, amount }) =>
          type !== "total" && (
            <div key={type} className="flex justify-between gap-4">
              <dt className="text-muted">{LABELS[type]}</dt>
              <dd>{type === "fulfillment" && amount === 0 ? "Free" : <Money amount={amount} currency={currency} />}</dd>
            </div>
          ),
      )}
      <div className="mt-3 flex items-baseline justify-between gap-4 border-t pt-3 text-base font-semibold">
        <dt>{label}</dt>
        <dd aria-live="polite">
          <span className="mr-2 text-xs font-normal text-muted">{currency}</span>
          <Money amount={amountOf(totals, "total")} currency={currency} className="text-xl" />
        </dd>
      </div>
    </dl>
  );
}
