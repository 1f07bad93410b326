"use client";

import { createContext, use, useSyncExternalStore, type ReactNode } from "react";
import { formatDuration } from "./duration";

/** Milliseconds by which the sandbox's clock is ahead of this browser's. */
export const ClockOffset = createContext(0);

const listeners = new Set<() => void>();
let timer: ReturnType<typeof setInterval> | undefined;
let tick = Date.now();

function subscribe(listener: () => void): () => void {
  if (listeners.size === 0) {
    tick = Date.now();
    timer = setInterval(() => {
      tick = Date.now();
      for (const notify of listeners) notify();
    }, 1000);
  }
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (listeners.size === 0) clearInterval(timer);
  };
}

/** The sandbox's time, ticking each second. Undefined on the server, whose time and zone are not the reader's. */
export function useNow(): number | undefined {
  const offset = use(ClockOffset);
  const now = useSyncExternalStore<number | undefined>(
    subscribe,
    () => tick,
    () => undefined,
  );
  return now === undefined ? undefined : now + offset;
}

interface TimeProps {
  /** An ISO 8601 time by the sandbox's clock. */
  at: string;
  className?: string;
}

function Ticking({ at, className, describe }: TimeProps & { describe(msLeft: number): string }): ReactNode {
  const now = useNow();
  return (
    <time dateTime={at} title={at} className={className}>
      <span className="whitespace-nowrap tabular-nums">{now !== undefined && describe(Date.parse(at) - now)}</span>
    </time>
  );
}

function relative(msLeft: number): string {
  if (Math.abs(msLeft) < 5000) return "just now";
  return msLeft < 0 ? `${formatDuration(msLeft, 1)} ago` : `in ${formatDuration(msLeft, 1)}`;
}

/** "3m ago" or "in 2h". */
export function RelativeTime(props: TimeProps): ReactNode {
  return <Ticking {...props} describe={relative} />;
}

/** "5h 59m", down to "0s". */
export function Countdown(props: TimeProps): ReactNode {
  return <Ticking {...props} describe={(msLeft) => formatDuration(Math.max(0, msLeft))} />;
}
