/** Request headers through which the launcher describes a page request to Next.js. */
export const PAGE_HEADERS = {
  sandbox: "x-ucp-sandbox",
  basePath: "x-ucp-base-path",
  nonce: "x-ucp-nonce",
  visit: "x-ucp-visit",
} as const;

/** Calls the app in this process. `path` starts at the server's root. */
export type PageFetch = (path: string, init?: RequestInit) => Promise<Response>;

const VISITS = Symbol.for("ucp-sandbox.visits");

/** The page requests in progress. The launcher and the pages are separate bundles, so they meet on a global. */
export function openVisits(): Map<string, PageFetch> {
  return ((globalThis as { [VISITS]?: Map<string, PageFetch> })[VISITS] ??= new Map());
}
