import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

/** Every page is rendered on request, so a prefetch would only cost the server. */
export function StoreLink(props: ComponentProps<typeof Link>): ReactNode {
  return <Link prefetch={false} {...props} />;
}

/** Without a trailing slash, which the server would redirect. */
export function homeHref(basePath: string, query: Record<string, string | undefined> = {}): string {
  const search = new URLSearchParams(Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : [])));
  return `${basePath || "/"}${search.size > 0 ? `?${search}` : ""}`;
}
