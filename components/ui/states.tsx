import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, TriangleAlert, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { TONES } from "./badge";
import { Button } from "./button";

function Skeleton({ className }: { className?: string }): ReactNode {
  return <div aria-hidden className={clsx("animate-pulse rounded bg-line/70", className)} />;
}

export function Loading({ rows = 5 }: { rows?: number }): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="space-y-4 p-4">
      {Array.from({ length: rows }, (_, row) => (
        <Skeleton key={row} className={clsx("h-4", ["w-full", "w-4/5", "w-11/12"][row % 3])} />
      ))}
    </div>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps): ReactNode {
  return (
    <div className="flex flex-col items-center px-6 py-14 text-center">
      <span className="grid size-10 place-items-center rounded-lg border bg-subtle text-muted">
        <Icon aria-hidden className="size-4.5" />
      </span>
      <p className="mt-3 text-sm font-semibold">{title}</p>
      {children && <div className="mt-1 max-w-md text-ui wrap-anywhere text-muted">{children}</div>}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

/** Browsers report a failed fetch as a TypeError whose text helps nobody. */
export function messageOf(error: unknown): string {
  if (error instanceof TypeError && /fetch|load failed|network/i.test(error.message)) {
    return "The server did not answer. Check that it is still running.";
  }
  return error instanceof Error ? error.message : String(error);
}

export function ErrorState({ error, onRetry }: { error: unknown; onRetry?(): void }): ReactNode {
  return (
    <div role="alert">
      <EmptyState
        icon={TriangleAlert}
        title="This could not be loaded"
        action={onRetry && <Button onClick={onRetry}>Try again</Button>}
      >
        {messageOf(error)}
      </EmptyState>
    </div>
  );
}

const NOTICE_ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert };

interface NoticeProps {
  tone?: keyof typeof NOTICE_ICONS;
  title?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** An inline message. Screen readers announce the `danger` tone at once. */
export function Notice({ tone = "info", title, className, children }: NoticeProps): ReactNode {
  const Icon = NOTICE_ICONS[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : undefined}
      className={clsx("flex gap-2.5 rounded-lg px-3 py-2.5 text-ui", TONES[tone], className)}
    >
      <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 flex-1 wrap-anywhere">
        {title && <p className="font-semibold">{title}</p>}
        {children && <div className="text-fg">{children}</div>}
      </div>
    </div>
  );
}

interface LoadedProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch(): unknown };
  rows?: number;
  children(data: Data): ReactNode;
}

/** A query's loading and error states. Data that has loaded once stays on screen when a refresh fails. */
export function Loaded<Data>({ query, rows, children }: LoadedProps<Data>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <ErrorState error={query.error} onRetry={() => query.refetch()} /> : <Loading rows={rows} />;
}
