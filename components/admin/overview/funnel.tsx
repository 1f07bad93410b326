import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { AdminLink } from "../data/paths";
import { humanize } from "../lists/format";
import type { Kind } from "../resources/kinds";

const STEPS = [
  ["carts", "bg-accent-solid/35"],
  ["checkouts", "bg-accent-solid/65"],
  ["orders", "bg-accent-solid"],
] as const;

export function Funnel({ funnel }: { funnel: Record<Kind, number> }): ReactNode {
  const most = Math.max(1, ...Object.values(funnel));
  return (
    <Card flush title="From cart to order">
      <div className="grid grid-cols-3 divide-x">
        {STEPS.map(([kind, colour], index) => {
          const [previous] = STEPS[index - 1] ?? [];
          // A checkout needs no cart, so there can be more of them, and then a share would mislead.
          const share =
            previous && funnel[previous] > 0 && funnel[kind] <= funnel[previous] && funnel[kind] / funnel[previous];
          return (
            <AdminLink key={kind} to={`/${kind}`} className="block px-4 pt-3 -outline-offset-2 hover:bg-subtle/60">
              <span className="block text-xs text-muted">{humanize(kind)}</span>{" "}
              <span className="flex items-baseline gap-2">
                <span className="text-2xl font-semibold tracking-tight tabular-nums">
                  {funnel[kind].toLocaleString("en-US")}
                </span>{" "}
                {typeof share === "number" && (
                  <span title={`Of the ${previous}`} className="text-xs text-muted">
                    {Math.round(share * 100)}%
                  </span>
                )}
              </span>
              <span aria-hidden className="mt-2 flex h-21 items-end">
                <span
                  style={{ height: `${(100 * funnel[kind]) / most}%` }}
                  className={`min-h-0.5 w-full rounded-t transition-[height] ${colour}`}
                />
              </span>
            </AdminLink>
          );
        })}
      </div>
    </Card>
  );
}
