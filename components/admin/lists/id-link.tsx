import clsx from "clsx";
import type { ReactNode } from "react";
import { AdminLink } from "../data/paths";

const PATHS: Record<string, string> = { cart: "/carts/", chk: "/checkouts/", ord: "/orders/", req: "/requests?id=" };

/** The dashboard's page for an id of the store's own making. */
export function pathOf(id: string): string | undefined {
  const path = PATHS[/^(cart|chk|ord|req)_[\da-f]{32}$/.exec(id)?.[1] ?? ""];
  return path && path + id;
}

/** Enough of an id to tell it from its neighbours. */
export function shortId(id: string): string {
  return id.replace(/^([a-z]+_[\da-f]{8})[\da-f]{24}$/, "$1");
}

/** Makes the link the whole of its `relative` row, and a stop for the j and k keys. */
export const ROW_LINK = {
  "data-row": true,
  className:
    "scroll-my-24 outline-none after:absolute after:inset-0 after:-outline-offset-2 focus-visible:after:outline-2",
};

export const ROW = "relative hover:bg-subtle/60 has-aria-[current]:bg-accent-soft [&_a]:after:outline-accent";

/** An id as a link to its page. One that an agent made up has no page, and stays text. */
export function IdLink({ id, row }: { id: string; row?: boolean }): ReactNode {
  const to = pathOf(id);
  if (!to) {
    return (
      <span title={id} className="inline-block max-w-36 truncate align-bottom font-mono text-xs">
        {id}
      </span>
    );
  }
  return (
    <AdminLink
      to={to}
      title={id}
      {...(row && ROW_LINK)}
      className={clsx(
        "font-mono text-xs whitespace-nowrap",
        row ? [ROW_LINK.className, "font-medium"] : "relative link",
      )}
    >
      {shortId(id)}
    </AdminLink>
  );
}
