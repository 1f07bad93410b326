import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { RequestOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { Agent } from "./agent";
import { rawRequest, type RawReply } from "./raw-http";
import { lines } from "./shopping";

export const PROFILE = "https://platform.example/profile";

export interface WireRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string;
}

/** A `create_cart` request as bytes, for a test to sign, spoil or send over its own connection. */
export function cartRequest(storeUrl: string, transport: Agent["transport"], profile = PROFILE): WireRequest {
  const key = randomUUID();
  const headers = { "UCP-Agent": `profile="${profile}"`, "Idempotency-Key": key };
  const request = new Agent(storeUrl, { transport, profile, headers }).request("create_cart", {
    key,
    body: { line_items: lines() },
  });
  return { ...request, body: request.body ?? "" };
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
