import clsx from "clsx";
import type { ReactNode } from "react";
import { AdminLink } from "../data/paths";
import { shortId } from "../lists/id-link";
import { KINDS, type Resource } from "./kinds";

const STEP = "flex h-11 items-center gap-2 px-4 -outline-offset-2 max-sm:justify-center max-sm:px-2";

/** The cart, the checkout and the order that belong together. */
export function Journey({ resource }: { resource: Resource }): ReactNode {
  return (
    <nav
      aria-label="Journey"
      className="grid grid-cols-3 divide-x overflow-clip rounded-lg border bg-surface shadow-card"
    >
      {Object.entries(KINDS).map(([kind, { noun, title, icon: Icon }]) => {
        const id = resource[`${noun}_id`];
        const current = id === resource.id;
        const label = (
          <>
            <Icon aria-hidden className={clsx("size-4 shrink-0", current ? "text-accent" : "text-muted")} />
            <span className="font-medium">{title}</span>
            <span className="truncate font-mono text-xs text-muted max-sm:sr-only">{id ? shortId(id) : "none"}</span>
          </>
        );
        return id ? (
          <AdminLink
            key={kind}
            to={`/${kind}/${id}`}
            aria-current={current ? "page" : undefined}
            className={clsx(STEP, current ? "shadow-[inset_0_-2px_var(--color-accent)]" : "hover:bg-subtle")}
          >
            {label}
          </AdminLink>
        ) : (
          <p key={kind} className={clsx(STEP, "bg-canvas text-muted")}>
            {label}
          </p>
        );
      })}
    </nav>
  );
}
