import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";

/** Classes for tinted text on its own soft background. */
export const TONES = {
  neutral: "bg-subtle text-muted",
  accent: "bg-accent-soft text-accent",
  success: "bg-success-soft text-success",
  warning: "bg-warning-soft text-warning",
  danger: "bg-danger-soft text-danger",
  info: "bg-info-soft text-info",
};

export type Tone = keyof typeof TONES;

export function Badge({ tone = "neutral", className, ...props }: ComponentProps<"span"> & { tone?: Tone }): ReactNode {
  return (
    <span
      className={clsx(
        "inline-flex h-5 shrink-0 items-center gap-1 rounded px-1.5 align-middle text-xs font-medium whitespace-nowrap inset-ring inset-ring-current/12 [&_svg]:size-3",
        TONES[tone],
        className,
      )}
      {...props}
    />
  );
}

export function Kbd({ children }: { children: ReactNode }): ReactNode {
  return (
    <kbd className="inline-grid h-5 min-w-5 place-items-center rounded border bg-subtle px-1 font-sans text-xs text-muted">
      {children}
    </kbd>
  );
}
