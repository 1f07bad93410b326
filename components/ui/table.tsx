import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";

/** Takes plain <thead> and <tbody>. It scrolls sideways when narrow, and sits flush inside a Card. */
export function Table({ label, className, ...props }: ComponentProps<"table"> & { label: string }): ReactNode {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto -outline-offset-2">
      <table
        aria-label={label}
        className={clsx("w-full text-left text-ui [&_tbody_tr]:border-t", className)}
        {...props}
      />
    </div>
  );
}

type Cell<Tag extends "th" | "td"> = ComponentProps<Tag> & { numeric?: boolean };

const CELL = "px-3 first:pl-4 last:pr-4";

export function Th({ numeric, className, ...props }: Cell<"th">): ReactNode {
  return (
    <th
      scope="col"
      className={clsx(CELL, "h-8 text-xs font-medium whitespace-nowrap text-muted", numeric && "text-right", className)}
      {...props}
    />
  );
}

export function Td({ numeric, className, ...props }: Cell<"td">): ReactNode {
  return (
    <td
      className={clsx(CELL, "h-10 py-1", numeric && "text-right whitespace-nowrap tabular-nums", className)}
      {...props}
    />
  );
}
