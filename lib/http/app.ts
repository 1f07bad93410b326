import { openRuntime } from "@/lib/sandbox/runtime";
import { startBackground } from "./background";
import type { Connection } from "./connection";
import type { AppOptions } from "./options";
import type { Router } from "./router";
import { resolveSite } from "./site";

export interface App {
  fetch(request: Request, connection: Connection): Promise<Response>;
  /** Ends whatever is waiting, such as an event stream or a scenario's delay, so that the server can drain. */
  interrupt(): void;
  close(): Promise<void>;
}

interface Part {
  paths: RegExp;
  /** Where a page has the same path: the header that only an API call sends. */
  header?: string;
  load(): Promise<{ routes: Router }>;
  routes?: Router;
}

/** The first match serves a path. Each part loads on first use, which keeps the launch quick. */
const PARTS: Part[] = [
  { paths: /^(\/ucp\/[^/]+)?\/testing(\/|$)/, load: () => import("@/lib/testing/routes") },
  { paths: /^\/orders\//, header: "ucp-agent", load: () => import("@/lib/testing/routes") },
  { paths: /^\/(oauth(\/|$)|\.well-known\/(oauth-|openid-))/, load: () => import("@/lib/auth/routes") },
  { paths: /^\/(ucp|\.well-known|agents|healthz)(\/|$)/, load: () => import("@/lib/transports/routes") },
  { paths: /^\/(api\/store|buy)(\/|$)/, load: () => import("@/lib/storefront/routes") },
  { paths: /^\/api(\/|$)/, load: () => import("@/lib/control/api") },
];

export const IN_PROCESS: Connection = { remoteAddress: undefined, cut() {} };

function partFor(path: string, headers?: Headers): Part | undefined {
  return PARTS.find(({ paths, header }) => paths.test(path) && (!header || headers?.has(header)));
}

export function isApiPath(path: string, headers?: Headers): boolean {
  return partFor(path, headers) !== undefined;
}

/** Everything but the pages, as one function from a request to a response. */
export async function createApp(options: AppOptions): Promise<App> {
  const closing = new AbortController();
  const runtime = await openRuntime(options, (request) => fetch(request, IN_PROCESS), closing.signal);
  const background = startBackground(runtime);

  async function fetch(request: Request, connection: Connection): Promise<Response> {
    const site = resolveSite(new URL(request.url), request.headers, options.publicUrl);
    const part = partFor(site.path, request.headers);
    if (!part)
      return Response.json({ code: "not_found", content: `There is no API at ${site.path}.` }, { status: 404 });
    part.routes ??= (await part.load()).routes;
    return part.routes.fetch(request, { runtime, site, connection });
  }

  return {
    fetch,
    interrupt: () => closing.abort(),
    async close() {
      closing.abort();
      await background.stopped();
      await runtime.journal.flush();
      await runtime.outbound.close();
      await runtime.db.close();
    },
  };
}
