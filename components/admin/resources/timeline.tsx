import clsx from "clsx";
import { Bot, Store, User, Wrench, Zap } from "lucide-react";
import type { ReactNode } from "react";
import { TONES } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { RelativeTime } from "@/components/ui/time";
import type { TimelineEntry } from "@/lib/shop/timeline";
import { IdLink } from "../lists/id-link";

const ACTORS = {
  agent: { name: "Agent", icon: Bot, tone: TONES.accent },
  buyer: { name: "Buyer", icon: User, tone: TONES.success },
  admin: { name: "Admin", icon: Wrench, tone: TONES.info },
  scenario: { name: "Scenario", icon: Zap, tone: TONES.warning },
  system: { name: "Store", icon: Store, tone: TONES.neutral },
};

export function Timeline({ entries }: { entries: readonly TimelineEntry[] }): ReactNode {
  return (
    <Card title="Timeline" description="From cart to order, newest first">
      <ol>
        {entries.toReversed().map(({ at, actor, action, changes, request_id }, index) => {
          const { name, icon: Icon, tone } = ACTORS[actor];
          return (
            <li key={entries.length - index} className="group relative flex gap-3 pb-4 last:pb-0">
              <span aria-hidden className="absolute top-7 bottom-1 left-3 w-px bg-line group-last:hidden" />
              <span className={clsx("grid size-6 shrink-0 place-items-center rounded-full", tone)}>
                <Icon aria-hidden className="size-3.5" />
              </span>
              <div className="min-w-0 flex-1 pt-0.5 wrap-anywhere">
                <div className="flex items-baseline justify-between gap-3">
                  <p className="font-medium">{action}</p>
                  <RelativeTime at={at} className="text-xs text-muted" />
                </div>
                <p className="text-xs text-muted">
                  {name}
                  {request_id && (
                    <>
                      {" · "}
                      <IdLink id={request_id} />
                    </>
                  )}
                </p>
                {changes.length > 0 && (
                  <ul className="mt-1.5 space-y-0.5 rounded-md bg-canvas px-2.5 py-1.5 text-xs">
                    {changes.map((change, position) => (
                      <li key={position}>{change}</li>
                    ))}
                  </ul>
                )}
              </div>
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
