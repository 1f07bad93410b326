import type { RequestListener } from "node:http";
import { expect, it } from "vitest";
import { MAX_REPLY_BYTES } from "@/lib/security/outbound";
import { Agent } from "../support/agent";
import { useServer } from "../support/server";
import { purchase } from "../support/shopping";
import { cartRequest, send, servePeer } from "../support/wire";

const local = useServer();
const exposed = useServer({ publicUrl: "https://shop.example" });
const vouching = useServer({ publicUrl: "https://shop.example", allowHosts: ["127.0.0.1"] });

/** A platform's own server, which notes the requests that reach it. */
async function platform(listener?: RequestListener) {
  const profile = await (await fetch(`${local.url}/agents/2026-08-25/full.json`)).text();
  const seen: { url?: string; via?: string }[] = [];
  const url = await servePeer((request, reply) => {
    seen.push({ url: request.url, via: request.headers.via });
    if (listener) listener(request, reply);
    else reply.setHeader("content-type", "application/json").end(profile);
  });
  return { url, seen };
}

it("does not follow a profile's redirect", async () => {
  const { url, seen } = await platform((_, reply) => reply.writeHead(302, { location: "/moved" }).end());
  expect((await send(cartRequest(local.url, "rest", url))).outcome).toBe("424 profile_unreachable");
  expect(seen.map((request) => request.url)).toEqual(["/"]);
});

it("gives up on a profile that is too large", async () => {
  const { url } = await platform((_, reply) => reply.end(" ".repeat(MAX_REPLY_BYTES + 1)));
  const reply = await send(cartRequest(local.url, "rest", url));
  expect(reply).toMatchObject({ outcome: "422 profile_malformed", text: expect.stringContaining("256 KiB") });
});

it("fetches no profile from loopback when exposed", async () => {
  const { url, seen } = await platform();
  for (const profile of [url, url.replace("127.0.0.1", "localhost"), url.replace("127.0.0.1", "2130706433")]) {
    const reply = await send(cartRequest(exposed.url, "rest", profile));
    expect(reply).toMatchObject({ outcome: "400 invalid_profile_url", text: expect.stringContaining("--allow-host") });
  }
  expect(seen).toEqual([]);
});

it("fetches from a host that the operator allows, and marks the request as relayed", async () => {
  const { url, seen } = await platform();
  expect((await send(cartRequest(vouching.url, "rest", url))).outcome).toBe("ok");
  expect(seen).toEqual([{ url: "/", via: "1.1 ucp-sandbox" }]);
});

it("holds a webhook to the same rules", async () => {
  const receiver = await platform();
  const template = await (await fetch(`${local.url}/agents/2026-08-25/full.json`)).text();
  // The same server as the allowed one, under a name that the operator did not allow.
  const profile = template.replace(`${local.url}/agents/inbox`, receiver.url.replace("127.0.0.1", "localhost"));
  const { url } = await platform((_, reply) => reply.end(profile));
  await purchase(new Agent(vouching.url, { profile: url }));
  const deliveries = async () => JSON.stringify(await vouching.client.sandbox().webhooks.list());
  await expect.poll(deliveries, { timeout: 30_000 }).toContain("--allow-host localhost");
  expect(receiver.seen).toEqual([]);
});
