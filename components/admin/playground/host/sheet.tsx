"use client";

import { useEffect, useId, useRef, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";

interface SheetProps {
  title: string;
  onDismiss(): void;
  children: ReactNode;
}

/** The host's own UI, over the page that it frames. The transcript beside it stays in reach. */
export function Sheet({ title, onDismiss, children }: SheetProps): ReactNode {
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => ref.current?.focus(), []);
  return (
    <div className="absolute inset-0 grid place-items-center overflow-y-auto bg-black/45 p-3">
      <div
        ref={ref}
        role="dialog"
        aria-labelledby={id}
        tabIndex={-1}
        onKeyDown={(event) => event.key === "Escape" && onDismiss()}
        className="w-full max-w-sm animate-enter space-y-4 rounded-xl border bg-surface p-4 shadow-float outline-none"
      >
        <div className="flex items-center justify-between gap-3">
          <h3 id={id} className="text-sm font-semibold">
            {title}
          </h3>
          <Badge tone="accent">Host</Badge>
        </div>
        {children}
      </div>
    </div>
  );
}
