import { describe, expect, test } from "vitest";
import { CART_RELEASES, EVERY_BINDING, isJanuary, RELEASES, type Agent, type Json } from "../support/agent";
import { expectValid } from "../support/oracle";
import { useServer } from "../support/server";
import {
  ADDRESS,
  BUYER,
  codesOf,
  createCart,
  createCheckout,
  details,
  pay,
  totalOf,
  updateCheckout,
} from "../support/shopping";

const server = useServer();

/** Every reply of one purchase, from search to order where the release has them. */
async function shop(agent: Agent) {
  const replies: Record<string, Json> = {};
  let source = {};
  if (!isJanuary(agent.release)) {
    replies.search = (await agent.call("search_catalog", { body: { query: "red t-shirt" } })).body;
    replies.cart = await createCart(agent, { [replies.search.products[0].variants[0].id]: 2 });
    source = { cart_id: replies.cart.id };
  }
  const created = await createCheckout(agent, { item_123: 2 }, source);
  const fulfillment = { methods: [{ ...details(created).fulfillment.methods[0], groups: undefined }] };
  const addressed = (await updateCheckout(agent, created, { buyer: BUYER, fulfillment })).body;
  const discounts = { codes: ["10off"] };
  const ready = (await updateCheckout(agent, created, { ...details(created, "express"), discounts })).body;
  const completed = (await pay(agent, ready)).body;
  const read = (await agent.call("get_checkout", { id: created.id })).body;
  if (!isJanuary(agent.release)) replies.order = (await agent.call("get_order", { id: completed.order.id })).body;
  return { ...replies, created, addressed, ready, completed, read } as Record<string, Json>;
}

describe.each(EVERY_BINDING)("$release over $transport", (binding) => {
  test("buys two T-shirts with a code and express shipping", async () => {
    const store = await server.store({ strict: true });
    const { created, addressed, ready, completed, read, order } = await shop(store.agent(binding));

    expect(created).toMatchObject({ status: "incomplete", currency: "USD", ucp: { version: binding.release } });
    expect(created.continue_url).toBe(`${store.url}/checkout/${created.id}`);
    expect(codesOf(addressed)).toEqual(["missing"]);
    expect(addressed.messages[0].path).toBe("$.fulfillment.methods[0].groups[0].selected_option_id");
    expect(addressed.fulfillment.methods[0].destinations).toMatchObject([ADDRESS]);

    expect(ready.status).toBe("ready_for_complete");
    expect(ready.totals).toEqual([
      { type: "subtotal", amount: 5000 },
      { type: "items_discount", amount: isJanuary(binding.release) ? 500 : -500 },
      { type: "fulfillment", amount: 1000 },
      { type: "tax", amount: 360 },
      { type: "total", amount: 5860 },
    ]);

    expect(completed).toMatchObject({ status: "completed", totals: ready.totals });
    expect(completed.continue_url).toBeUndefined();
    expect(completed.order.permalink_url).toBe(`${store.url}/orders/${completed.order.id}`);
    expect(read).toEqual(completed);
    if (order) expect([order.checkout_id, totalOf(order)]).toEqual([created.id, 5860]);

    await expect.poll(async () => (await store.control("GET", "/inbox")).body.data).toHaveLength(1);
    const [{ body: event }] = (await store.control("GET", "/inbox")).body.data;
    expectValid(binding.release, "order", event);
    expect(event.id).toBe(completed.order.id);
  });
});

test.each(RELEASES)("REST and MCP give the same resources in %s", async (release) => {
  const store = await server.store();
  const anonymous = (replies: unknown) =>
    JSON.stringify(replies)
      .replace(/_[\da-f]{32}/g, "_ID")
      .replace(/#[\dA-F]{6}/g, "#LABEL")
      .replace(/"\d{4}-\d\d-\d\dT[^"]+"/g, "TIME");
  const rest = await shop(store.agent({ release, transport: "rest" }));
  const mcp = await shop(store.agent({ release, transport: "mcp" }));
  expect(anonymous(mcp)).toBe(anonymous(rest));
});

test.each(CART_RELEASES)("a cart from %s can be checked out in any release that has carts", async (release) => {
  const store = await server.store();
  const cart = await createCart(store.agent({ release }));
  const other = store.agent({ release: CART_RELEASES.find((it) => it !== release), transport: "mcp" });
  expect(totalOf(await createCheckout(other, {}, { cart_id: cart.id }), "subtotal")).toBe(5000);
});
