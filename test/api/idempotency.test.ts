import { describe, expect, test } from "vitest";
import { EVERY_BINDING, RELEASES } from "../support/agent";
import { useServer } from "../support/server";
import { createCheckout, lines, pay, readyCheckout } from "../support/shopping";

const server = useServer();
const key = "3f1c2f0e-8d0b-4c57-9d3a-0d6f3f4b7a11";
const body = { line_items: lines() };

describe.each(EVERY_BINDING)("$release over $transport", (binding) => {
  test("a retry gets the first reply, though the store has changed, for 24 hours", async () => {
    const store = await server.store();
    const create = () => store.agent(binding).call("create_checkout", { body, key });
    const first = await create();
    await store.control("PATCH", "/items/item_123", { price: 1 });
    await store.control("POST", "/clock", { advance_seconds: 24 * 3600 - 60 });
    const again = await create();
    expect([again.status, again.text, again.headers.get("idempotent-replayed")]).toEqual([
      first.status,
      first.text,
      "true",
    ]);
    await store.control("POST", "/clock", { advance_seconds: 120 });
    expect((await create()).body.id).not.toBe(first.body.id);
  });

  test("the same key with other parameters, or on another resource, is a conflict", async () => {
    const agent = (await server.store()).agent(binding);
    const { id } = (await agent.call("create_checkout", { body, key })).body;
    const changed = await agent.call("create_checkout", { body: { line_items: lines({ item_123: 3 }) }, key });
    expect([changed.status, changed.body.code]).toEqual([409, "idempotency_conflict"]);
    expect((await agent.call("cancel_checkout", { id, key })).body.status).toBe("canceled");
    expect((await agent.call("cancel_checkout", { id: (await createCheckout(agent)).id, key })).status).toBe(409);
  });

  test("concurrent duplicates have one effect and one answer", async () => {
    const store = await server.store();
    const agent = store.agent(binding);
    const checkout = await readyCheckout(agent);
    const replies = await Promise.all(Array.from({ length: 15 }, () => pay(agent, checkout, "ok", { key })));
    expect(new Set(replies.map((reply) => JSON.stringify(reply.body))).size).toBe(1);
    expect(replies[0]!.body.status).toBe("completed");
    expect((await store.control("GET", "/items/item_123")).body.stock).toBe(998);
  });
});

test("a key belongs to one platform", async () => {
  const store = await server.store();
  const create = async (profile: string) => (await store.agent({ profile }).call("create_cart", { body, key })).body.id;
  expect(await create("https://a.example/p")).not.toBe(await create("https://b.example/p"));
});

test("a business refusal is replayed, and a rejected request leaves its key free", async () => {
  const store = await server.store();
  const agent = store.agent();
  expect((await agent.call("create_cart", { body: {}, key })).status).toBe(400);
  const create = () => agent.call("create_cart", { body: { line_items: lines({ item_sold_out: 1 }) }, key });
  const refused = await create();
  await store.control("PATCH", "/items/item_sold_out", { stock: 5 });
  expect([refused.body.ucp.status, (await create()).text]).toEqual(["error", refused.text]);
});

test.each(RELEASES)("only the newest release compares REST bodies byte for byte (%s)", async (release) => {
  const { url, ...init } = (await server.store()).agent({ release }).request("create_checkout", { body, key });
  await fetch(url, init);
  const respelt = await fetch(url, {
    ...init,
    body: '{ "line_items": [{"quantity": 2, "item": {"id": "item_123"}}] }',
  });
  expect(respelt.status).toBe(release === "2026-08-25" ? 409 : 201);
});
