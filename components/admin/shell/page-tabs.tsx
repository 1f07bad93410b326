"use client";

import clsx from "clsx";
import type { ReactNode } from "react";
import { AdminLink, useAdminPath } from "../data/paths";

/** Links between the pages of one section, keyed by their titles. */
export function PageTabs({ label, tabs }: { label: string; tabs: Record<string, string> }): ReactNode {
  const current = useAdminPath();
  return (
    <nav aria-label={label} className="-mt-2 mb-4 flex gap-5 border-b">
      {Object.entries(tabs).map(([title, path]) => (
        <AdminLink
          key={path}
          to={path}
          aria-current={path === current ? "page" : undefined}
          className={clsx(
            "-mb-px flex h-9 items-center border-b-2 font-medium -outline-offset-2",
            path === current ? "border-accent" : "border-transparent text-muted hover:text-fg",
          )}
        >
          {title}
        </AdminLink>
      ))}
    </nav>
  );
}
