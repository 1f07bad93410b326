import { expect, test } from "vitest";
import type { SandboxClient } from "@/lib/control/client";
import type { Agent } from "../support/agent";
import { openShop, problemOf } from "../support/control";
import { useServer } from "../support/server";
import { codesOf, createCheckout, lines, paymentBody, purchase } from "../support/shopping";

const server = useServer();

// One identity in every sandbox, so that nothing is kept apart merely by who asks.
const openPair = async () => {
  const profile = "https://platform.example/profile";
  return [await openShop(server, { profile }), await openShop(server, { profile })] as const;
};

const keyedCart = (agent: Agent, quantity = 1) =>
  agent.call("create_cart", { body: { line_items: lines({ item_123: quantity }) }, key: "the-same-key" });

/** Leaves a row of every kind, and waits until the sandbox is at rest. */
async function fill(store: SandboxClient, agent: Agent) {
  const cart = (await keyedCart(agent)).body;
  const checkout = await createCheckout(agent);
  const { order } = await purchase(agent);
  await store.items.update("item_456", { price: 1, stock: 2 });
  const scenario = await store.arm({ type: "forbidden", operation: "search_catalog", times: null });
  await store.advanceClock(60);
  await expect.poll(() => store.requests.count({ transport: "webhook" }), { timeout: 20_000 }).toBe(1);
  const [[request], [webhook]] = [(await store.requests.list()).data, (await store.webhooks.list()).data];
  return { cart, checkout, order, scenario, request, webhook };
}

async function contentsOf(store: SandboxClient) {
  const [shirt, jeans] = [await store.items.get("item_123"), await store.items.get("item_456")];
  return {
    carts: (await store.carts.list()).total,
    checkouts: (await store.checkouts.list()).total,
    orders: (await store.orders.list()).total,
    scenarios: (await store.scenarios.list()).total,
    requests: await store.requests.count(),
    webhooks: (await store.webhooks.list()).total,
    inbox: (await store.inbox()).total,
    emails: (await store.emails()).total,
    stock: [shirt.stock, jeans.stock],
    price: jeans.price,
    clock: (await store.get()).clock_offset_ms,
  };
}

const NO_ROWS = { carts: 0, checkouts: 0, orders: 0, scenarios: 0, requests: 0, webhooks: 0, inbox: 0, emails: 0 };
const EMPTY = { ...NO_ROWS, stock: [1000, 1000], price: 7500, clock: 0 };
const FULL = {
  ...{ carts: 1, checkouts: 2, orders: 1, scenarios: 1, requests: 6, webhooks: 1, inbox: 1, emails: 1 },
  ...{ stock: [998, 2], price: 1, clock: 60_000 },
};

test("nothing that one sandbox holds shows in another", async () => {
  const [one, other] = [await openShop(server), await openShop(server)];
  await fill(one.store, one.agent);
  await one.store.configure({ strict: true });

  expect(await contentsOf(one.store)).toEqual(FULL);
  expect(await contentsOf(other.store)).toEqual(EMPTY);
  expect(await contentsOf(server.client.sandbox())).toEqual(EMPTY);
  expect((await other.store.get()).settings.strict).toBe(false);
  expect((await other.agent.call("search_catalog", { body: { query: "jeans" } })).body.products).toMatchObject([
    { variants: [{ price: { amount: 7500 } }] },
  ]);
});

test("no id of one sandbox can be read or changed through another", async () => {
  const one = await openShop(server);
  const { store, agent } = await openShop(server, { profile: one.agent.profile });
  const { cart, checkout, order, scenario, request, webhook } = await fill(one.store, one.agent);
  const body = { line_items: lines() };

  const replies = [
    await agent.call("get_cart", { id: cart.id }),
    await agent.call("update_cart", { id: cart.id, body }),
    await agent.call("cancel_cart", { id: cart.id }),
    await agent.call("create_checkout", { body: { cart_id: cart.id, line_items: [] } }),
    await agent.call("get_checkout", { id: checkout.id }),
    await agent.call("update_checkout", { id: checkout.id, body }),
    await agent.call("complete_checkout", { id: checkout.id, body: paymentBody(agent) }),
    await agent.call("cancel_checkout", { id: checkout.id }),
    await agent.call("get_order", { id: order.id }),
  ];
  expect(replies.flatMap((reply) => codesOf(reply.body))).toEqual(Array(9).fill("not_found"));

  const problems = await Promise.all(
    [
      store.carts.get(cart.id),
      store.carts.expire(cart.id),
      store.checkouts.get(checkout.id),
      store.checkouts.escalate(checkout.id),
      store.orders.get(order.id),
      store.orders.refund(order.id),
      store.scenarios.get(scenario.id),
      store.scenarios.remove(scenario.id),
      store.requests.get(request?.id ?? ""),
      store.webhooks.resend(webhook?.id ?? ""),
    ].map(problemOf),
  );
  expect(problems.map(({ code }) => code)).toEqual(Array(10).fill("not_found"));
  await Promise.all([store.scenarios.clear(), store.requests.clear(), store.reset()]);
  await store.delete();
  expect(await contentsOf(one.store)).toEqual(FULL);
});

test("an idempotency key means something else in each sandbox", async () => {
  const [one, other] = await openPair();
  const [first, second] = [await keyedCart(one.agent, 1), await keyedCart(other.agent, 2)];
  expect([first.status, second.status]).toEqual([201, 201]);
  expect((await keyedCart(one.agent, 1)).body.id).toBe(first.body.id);
});

test("each sandbox has its own rate limit and signing key", async () => {
  const pair = await openPair();
  for (const { store } of pair) await store.configure({ rate_limit: { requests: 1, window_seconds: 600 } });
  const statuses = [];
  for (const { agent } of [...pair, ...pair]) statuses.push((await keyedCart(agent)).status);
  expect(statuses).toEqual([201, 201, 429, 429]);

  const keys = await Promise.all(
    pair.map(async ({ store }) => (await (await fetch(store.endpoints.profile)).json()).keys),
  );
  expect(keys[0][0].x).not.toBe(keys[1][0].x);
});

test.each(["reset", "deleted and made again"])("a sandbox that is %s keeps no row", async (how) => {
  const { store, agent } = await openShop(server, {}, { journal_limit: 50 });
  const { cart } = await fill(store, agent);

  if (how === "reset") await store.reset();
  else await store.delete().then(() => server.client.createSandbox({ name: store.name }));

  expect(await contentsOf(store)).toEqual(EMPTY);
  expect((await store.get()).settings.journal_limit).toBe(how === "reset" ? 50 : 1000);
  expect((await keyedCart(agent)).body.id).not.toBe(cart.id);
  expect((await agent.call("search_catalog", { body: { query: "jeans" } })).status).toBe(200);
});

test("twenty sandboxes each sell their last unit at the same time", async () => {
  const stocks = await Promise.all(
    Array.from({ length: 20 }, async (_, index) => {
      const { store, agent } = await openShop(server);
      await store.items.update("item_123", { stock: 1, price: 100 + index });
      const { line_items } = await purchase(agent, { item_123: 1 });
      return [line_items[0].item.price - index, (await store.items.get("item_123")).stock];
    }),
  );
  expect(stocks).toEqual(Array(20).fill([100, 0]));
});
