"use client";

import clsx from "clsx";
import { use, type ReactNode } from "react";
import { ConnectionContext } from "../data/live";

const STATES = {
  connecting: { label: "Connecting", text: "text-muted", dot: "bg-line-strong" },
  live: { label: "Live", text: "text-muted", dot: "bg-success ring-3 ring-success/20" },
  disconnected: { label: "Disconnected", text: "text-danger", dot: "bg-danger animate-pulse" },
};

export function ConnectionStatus(): ReactNode {
  const { label, text, dot } = STATES[use(ConnectionContext)];
  return (
    <p role="status" aria-label="Connection" className={clsx("flex items-center gap-2 px-1 text-xs font-medium", text)}>
      <span aria-hidden className={clsx("size-1.5 rounded-full", dot)} />
      {label}
    </p>
  );
}
