"use client";

import clsx from "clsx";
import { ArrowUpRight, Store } from "lucide-react";
import type { ReactNode } from "react";
import { AdminLink, useAddress, useAdminPath } from "../data/paths";
import { SECTIONS } from "./pages";

const ITEM = "flex h-8 items-center gap-2.5 rounded-md px-2.5 font-medium";
const IDLE = "text-muted hover:bg-subtle hover:text-fg";

export function Navigation({ onNavigate }: { onNavigate?(): void }): ReactNode {
  const current = useAdminPath().split("/")[1] ?? "";
  const { basePath } = useAddress();
  return (
    <nav aria-label="Dashboard" className="space-y-4">
      {SECTIONS.map((section, index) => (
        <div key={index} className="space-y-px">
          {section.title && <p className="px-2.5 pb-1 text-xs text-muted">{section.title}</p>}
          {section.pages.map(({ title, path, icon: Icon }) => {
            const active = path.slice(1) === current;
            return (
              <AdminLink
                key={path}
                to={path}
                onClick={onNavigate}
                aria-current={active ? "page" : undefined}
                className={clsx(ITEM, active ? "bg-accent-soft text-accent" : IDLE)}
              >
                <Icon aria-hidden className="size-4" />
                {title}
              </AdminLink>
            );
          })}
          {section === SECTIONS.at(-1) && (
            <a href={basePath || "/"} target="_blank" className={clsx(ITEM, IDLE)}>
              <Store aria-hidden className="size-4" />
              Storefront
              <ArrowUpRight aria-hidden className="ml-auto size-3.5" />
            </a>
          )}
        </div>
      ))}
    </nav>
  );
}
