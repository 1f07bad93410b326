// A platform's own web server, on loopback: it hosts profiles and receives webhooks.
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import type { Json } from "./agent";

export interface Received {
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
}

export interface PlatformHost {
  profileUrl: string;
  /** Served as JSON, or as it is when it is text. */
  profile: Json;
  profileHeaders: Record<string, string>;
  fetches: number;
  webhooks: Received[];
  /** The statuses of the next webhook replies. After them comes 200. */
  statuses: number[];
}

/** Starts with the store's ready-made full profile, but with webhooks of its own. It stops when the test ends. */
export async function hostPlatform(storeUrl: string, release = "2026-08-25"): Promise<PlatformHost> {
  const server = createServer(async (request, response) => {
    if (request.method === "GET") {
      host.fetches++;
      response.writeHead(200, { "Content-Type": "application/json", ...host.profileHeaders });
      return response.end(typeof host.profile === "string" ? host.profile : JSON.stringify(host.profile));
    }
    host.webhooks.push({ url: origin + request.url, headers: request.headers, body: await text(request) });
    response.writeHead(host.statuses.shift() ?? 200).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const full = await (await fetch(`${storeUrl}/agents/${release}/full.json`)).text();
  const host: PlatformHost = {
    profileUrl: `${origin}/profile.json`,
    profile: JSON.parse(full.replace(`${storeUrl}/agents/inbox`, `${origin}/hooks?shop=1`)),
    profileHeaders: { "Cache-Control": "public, max-age=60" },
    fetches: 0,
    webhooks: [],
    statuses: [],
  };
  return host;
}
