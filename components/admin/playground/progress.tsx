import clsx from "clsx";
import type { ReactNode } from "react";
import { STAGES, type Stage } from "./agent/script";

interface ProgressProps {
  /** Undefined once the script has reached its end. */
  current: Stage | undefined;
  applies(stage: Stage): boolean;
  troubled: boolean;
}

export function Progress({ current, applies, troubled }: ProgressProps): ReactNode {
  const reached = current ? STAGES.indexOf(current) : STAGES.length;
  return (
    <ol aria-label="Script" className="flex shrink-0 gap-1 border-b px-4 py-3">
      {STAGES.map((stage, index) => {
        const state = !applies(stage) ? "skipped" : index < reached ? "done" : index === reached ? "next" : "to come";
        const bar = {
          skipped: "border border-dashed border-line-strong",
          done: "bg-accent-solid",
          next: troubled ? "bg-warning" : "bg-accent-solid/35",
          "to come": "bg-line",
        }[state];
        return (
          <li
            key={stage}
            aria-current={state === "next" ? "step" : undefined}
            className="relative flex-auto 2xl:flex-1"
          >
            <div className={clsx("h-1 rounded-full transition-colors", bar)} />
            <p
              className={clsx(
                "mt-1.5 text-[0.6875rem] xl:text-xs",
                state === "next" ? "font-semibold" : "text-muted",
                state === "skipped" && "line-through",
              )}
            >
              {stage}
              <span className="sr-only">: {state}</span>
            </p>
          </li>
        );
      })}
    </ol>
  );
}
