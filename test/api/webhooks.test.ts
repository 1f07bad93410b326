import { createHash, createPublicKey, verify } from "node:crypto";
import { describe, expect, test } from "vitest";
import { isJanuary, RELEASES, type Json } from "../support/agent";
import { expectValid } from "../support/oracle";
import { hostPlatform, type Received } from "../support/platform";
import { useServer } from "../support/server";
import { purchase } from "../support/shopping";

const server = useServer();

/** Written from the RFCs with node:crypto alone, so that it shares no code with the signer. */
async function isAuthentic({ url, headers, body }: Received): Promise<boolean> {
  const profile: Json = await (await fetch(/"(.*)"/.exec(String(headers["ucp-agent"]))![1]!)).json();
  const check = (kid: string, text: string, signature: Buffer) => {
    const key = createPublicKey({ key: profile.keys.find((it: Json) => it.kid === kid), format: "jwk" });
    return verify("sha256", Buffer.from(text), { key, dsaEncoding: "ieee-p1363" }, signature);
  };
  if (headers["request-signature"]) {
    const [header, , signature] = String(headers["request-signature"]).split(".") as [string, string, string];
    return check(
      JSON.parse(Buffer.from(header, "base64url").toString()).kid,
      `${header}.${body}`,
      Buffer.from(signature, "base64url"),
    );
  }
  const input = String(headers["signature-input"]).replace(/^\w+=/, "");
  const covered = /\((.*)\)/.exec(input)![1]!.replaceAll('"', "").split(" ");
  expect(covered).toEqual(
    expect.arrayContaining(["@method", "@authority", "@path", "@query", "ucp-agent", "content-digest", "content-type"]),
  );
  expect(headers["content-digest"]).toBe(`sha-256=:${createHash("sha256").update(body).digest("base64")}:`);
  const { host, pathname, search } = new URL(url);
  const values: Json = { ...headers, "@method": "POST", "@authority": host, "@path": pathname, "@query": search };
  const base = [...covered.map((name) => `"${name}": ${values[name]}`), `"@signature-params": ${input}`].join("\n");
  return check(
    /keyid="([^"]*)"/.exec(input)![1]!,
    base,
    Buffer.from(String(headers.signature).split(":")[1]!, "base64"),
  );
}

const eventId = ({ headers, body }: Received): string => headers["webhook-id"] ?? JSON.parse(body).event_id;
const shipments = ({ body }: Received): number => JSON.parse(body).fulfillment.events.length;

async function open(release?: string) {
  const store = await server.store();
  const host = await hostPlatform(store.url, release);
  return {
    store,
    host,
    arm: (scenario: object) => store.control("POST", "/scenarios", scenario),
    buy: async () =>
      (await purchase(store.agent({ release, profile: host.profileUrl }), { item_123: 2, item_456: 1 })).order.id,
    received: async (count: number) => {
      await expect.poll(() => host.webhooks.length, { timeout: 20_000 }).toBe(count);
      return host.webhooks;
    },
    reaches: (status: string) =>
      expect
        .poll(async () => (await store.control("GET", "/webhooks")).body.data[0]?.status, { timeout: 20_000 })
        .toBe(status),
  };
}

describe.each(RELEASES)("%s", (release) => {
  test("each event is the whole order, in order, signed with the published key", async () => {
    const { store, buy, received } = await open(release);
    const id = await buy();
    await store.control("POST", `/orders/${id}/cancel`, { line_items: [{ id: "li_2", quantity: 1 }] });
    await store.control("POST", `/orders/${id}/ship`, {});
    const events = await received(3);
    for (const event of events) {
      expectValid(release, "order", JSON.parse(event.body));
      expect(await isAuthentic(event)).toBe(true);
      expect("event_id" in JSON.parse(event.body)).toBe(isJanuary(release));
    }
    expect(events.map(shipments)).toEqual([0, 0, 1]);
    expect(events.map(({ body }) => JSON.parse(body).adjustments.length)).toEqual([0, 1, 1]);
    expect(new Set(events.map(eventId)).size).toBe(3);
  });

  test("webhook_bad_signature spoils one attempt, and the retry is sound", async () => {
    const { store, host, arm, buy, received, reaches } = await open(release);
    await arm({ type: "webhook_bad_signature" });
    host.statuses = [401];
    await buy();
    await expect.poll(() => host.webhooks.length, { timeout: 20_000 }).toBeGreaterThan(0);
    await store.control("POST", "/clock", { advance_seconds: 1 });
    await reaches("delivered");
    expect(await Promise.all((await received(2)).map(isAuthentic))).toEqual([false, true]);
  });
});

test("a store with a January profile at its root has its keys where a later verifier looks", async () => {
  const { url } = await server.store({ release: "2026-01-11" });
  const { keys, signing_keys } = await (await fetch(`${url}/.well-known/ucp`)).json();
  expect([keys, keys.length]).toEqual([signing_keys, 1]);
});

test("a failed event is retried with the same id and a growing wait, journaled, and can be resent", async () => {
  const { store, host, buy, received, reaches } = await open();
  host.statuses = Array(9).fill(500);
  await buy();
  const latest = async () => (await store.control("GET", "/webhooks")).body.data[0];
  const attemptsAfter = async (advance_seconds: number) => {
    await store.control("POST", "/clock", { advance_seconds });
    return (await latest()).attempts;
  };
  // Such a step brings forward every retry but the last.
  await expect.poll(() => attemptsAfter(900), { timeout: 30_000 }).toBe(8);
  expect(Date.parse((await latest()).next_attempt_at) - Date.now()).toBeGreaterThan(3_000_000);
  await attemptsAfter(3600);
  await reaches("failed");
  expect((await latest()).attempts).toBe(9);

  await store.control("POST", `/webhooks/${(await latest()).id}/resend`);
  await reaches("delivered");
  expect(new Set((await received(10)).map(eventId)).size).toBe(1);
  const attempts = (await store.control("GET", "/requests?transport=webhook")).body.data;
  expect(attempts.map((entry: Json) => entry.status)).toEqual([200, ...Array(9).fill(500)]);
});

test("an address that the store may not contact fails once, with the reason", async () => {
  const { store, host, buy, reaches } = await open();
  host.profile.ucp.capabilities["dev.ucp.shopping.order"][0].config.webhook_url = "https://platform.example/hooks";
  await buy();
  await reaches("failed");
  expect((await store.control("GET", "/webhooks")).body.data[0]).toMatchObject({
    attempts: 1,
    last_error: expect.stringContaining("platform.example"),
  });
});

test("webhook_duplicate sends one event twice", async () => {
  const { arm, buy, received, reaches } = await open();
  await arm({ type: "webhook_duplicate" });
  await buy();
  await reaches("delivered");
  const [first, second] = await received(2);
  expect([eventId(second!), second!.body]).toEqual([eventId(first!), first!.body]);
});

test("webhook_late holds an event until the clock has passed its delay", async () => {
  const { store, host, arm, buy, received, reaches } = await open();
  await arm({ type: "webhook_late", delay_ms: 600_000 });
  await buy();
  await reaches("held");
  expect(host.webhooks).toEqual([]);
  await store.control("POST", "/clock", { advance_seconds: 600 });
  await received(1);
  await reaches("delivered");
  expect((await store.control("GET", "/requests?scenario=webhook_late")).body.data).toHaveLength(1);
});

test("webhook_out_of_order lets the next event overtake", async () => {
  const { store, arm, buy, received } = await open();
  await arm({ type: "webhook_out_of_order" });
  await store.control("POST", `/orders/${await buy()}/ship`, {});
  expect((await received(2)).map(shipments)).toEqual([1, 0]);
});
