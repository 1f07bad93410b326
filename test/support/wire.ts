import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { RequestOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { VERSIONS } from "@/lib/ucp/releases/versions";
import { rawRequest, type RawReply } from "./raw-http";

export const TRANSPORTS = ["rest", "mcp"] as const;
export const PROFILE = "https://platform.example/profile";

export interface WireRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string;
}

/** A `create_cart` request as bytes, for a test to sign, spoil or send over its own connection. */
export function cartRequest(storeUrl: string, transport: (typeof TRANSPORTS)[number], profile = PROFILE): WireRequest {
  const cart = { line_items: [{ item: { id: "item_123" }, quantity: 1 }] };
  const params = { name: "create_cart", arguments: { meta: { "ucp-agent": { profile } }, cart } };
  return {
    method: "POST",
    url: `${storeUrl}/ucp/${VERSIONS[0]}/${transport === "rest" ? "carts" : "mcp"}`,
    headers: {
      accept: "application/json, text/event-stream",
      "content-type": "application/json",
      "ucp-agent": `profile="${profile}"`,
      "idempotency-key": randomUUID(),
      "request-id": randomUUID(),
    },
    body: JSON.stringify(transport === "rest" ? cart : { jsonrpc: "2.0", id: 1, method: "tools/call", params }),
  };
}

export interface WireReply extends RawReply {
  /** The status and code of a protocol error on either transport, or "ok". */
  outcome: string;
}

export async function send(
  { url, headers, ...request }: WireRequest,
  options: RequestOptions = {},
): Promise<WireReply> {
  const reply = await rawRequest(url, { ...request, ...options, headers: { ...headers, ...options.headers } });
  const body = JSON.parse(reply.text);
  return {
    ...reply,
    outcome: reply.status < 300 && !body.error ? "ok" : `${reply.status} ${(body.error?.data ?? body).code}`,
  };
}

/** A loopback server that lasts for one test. Gives its URL. */
export async function servePeer(listener: RequestListener): Promise<string> {
  const peer = createServer(listener);
  await once(peer.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => peer.close().closeAllConnections());
  return `http://127.0.0.1:${(peer.address() as AddressInfo).port}`;
}

/** A folder that lasts for one test file. */
export function useFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "ucp-sandbox-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
