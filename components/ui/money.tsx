import clsx from "clsx";
import type { ReactNode } from "react";
import { formatMoney } from "@/lib/commerce/money";

interface MoneyProps {
  /** Minor units. */
  amount: number;
  currency: string;
  className?: string;
}

export function Money({ amount, currency, className }: MoneyProps): ReactNode {
  return <span className={clsx("whitespace-nowrap tabular-nums", className)}>{formatMoney(amount, currency)}</span>;
}
