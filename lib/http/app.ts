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

/** The first match serves a path. Each part loads on first use, which keeps the launch quick. */
const PARTS: { paths: RegExp; load(): Promise<{ routes: Router }>; routes?: Router }[] = [
  { paths: /^\/(oauth(\/|$)|\.well-known\/(oauth-|openid-))/, load: () => import("@/lib/auth/routes") },
  { paths: /^\/(ucp|\.well-known|agents|healthz)(\/|$)/, load: () => import("@/lib/transports/routes") },
  { paths: /^\/(api\/store|buy)(\/|$)/, load: () => import("@/lib/storefront/routes") },
  { paths: /^\/api(\/|$)/, load: () => import("@/lib/control/api") },
];

export const IN_PROCESS: Connection = { remoteAddress: undefined, cut() {} };

export function isApiPath(path: string): boolean {
  return PARTS.some(({ paths }) => paths.test(path));
}

/** Everything but the pages, as one function from a request to a response. */
export async function createApp(options: AppOptions): Promise<App> {
  const closing = new AbortController();
  const runtime = await openRuntime(options, (request) => fetch(request, IN_PROCESS), closing.signal);
  const background = startBackground(runtime);

  async function fetch(request: Request, connection: Connection): Promise<Response> {
    const site = resolveSite(new URL(request.url), request.headers, options.publicUrl);
    const part = PARTS.find(({ paths }) => paths.test(site.path));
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
