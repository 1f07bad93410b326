// On PostgreSQL the calls of each race are spread over two instances.
import { expect, test } from "vitest";
import { Agent, type Json } from "../support/agent";
import { useInstances } from "../support/server";
import { BUYER, codesOf, createCart, createCheckout, lines, pay, totalOf, updateCheckout } from "../support/shopping";

const instances = useInstances();
const ROUNDS = 12;
const profile = "https://platform.example/profile";

async function open() {
  const store = await instances[0]!.store();
  const agents = instances.map(({ url }) => new Agent(`${url}/s/${store.name}`, { profile }));
  const agent = (turn: number) => agents[turn % agents.length]!;
  return {
    store,
    agent,
    ready: (turn: number) => createCheckout(agent(turn), { item_digital: 1 }, { buyer: BUYER }),
    stock: async () => (await store.control("GET", "/items/item_digital")).body.stock,
    orders: async () => (await store.control("GET", "/orders")).body.total,
  };
}

const times = <T>(count: number, each: (turn: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, turn) => each(turn)));

test("50 buyers race for 5 units, and 5 get one", async () => {
  const { store, agent, ready, stock, orders } = await open();
  await store.control("PATCH", "/items/item_digital", { stock: 5 });
  const checkouts = await times(50, ready);
  const replies = await times(50, async (turn) => (await pay(agent(turn), checkouts[turn])).body);
  const outcomes = replies.map((body) => codesOf(body)[0] ?? body.status).sort();
  expect(outcomes).toEqual([...Array(5).fill("completed"), ...Array(45).fill("out_of_stock")]);
  expect([await stock(), await orders()]).toEqual([0, 5]);
});

test("completions with different keys make one order", async () => {
  const { agent, ready, stock, orders } = await open();
  const checkout = await ready(0);
  const replies = await times(16, async (turn) => (await pay(agent(turn), checkout)).body);
  expect(new Set(replies.map((body) => body.order.id)).size).toBe(1);
  expect([await stock(), await orders()]).toEqual([999_999, 1]);
});

test("duplicates of one key make one cart, and conversions of it one checkout", async () => {
  const { store, agent } = await open();
  const carts = await times(
    16,
    async (turn) => (await agent(turn).call("create_cart", { body: { line_items: lines() }, key: "k" })).text,
  );
  expect(new Set(carts).size).toBe(1);
  const checkouts = await times(
    16,
    async (turn) => (await createCheckout(agent(turn), {}, { cart_id: JSON.parse(carts[0]!).id })).id,
  );
  expect(new Set(checkouts).size).toBe(1);
  expect([
    (await store.control("GET", "/carts")).body.total,
    (await store.control("GET", "/checkouts")).body.total,
  ]).toEqual([1, 1]);
});

test("when an update races a completion, the order, the checkout and the stock agree", async () => {
  const { agent, ready, stock } = await open();
  const sold = await times(ROUNDS, async (turn) => {
    const checkout = await ready(turn);
    const update = () =>
      updateCheckout(agent(turn), checkout, { buyer: BUYER, line_items: lines({ item_digital: 3 }) });
    const complete = () => pay(agent(turn + 1), checkout);
    const [updated] =
      turn % 4 < 2 ? await Promise.all([update(), complete()]) : (await Promise.all([complete(), update()])).reverse();
    const final = (await agent(turn).call("get_checkout", { id: checkout.id })).body;
    const order = (await agent(turn).call("get_order", { id: final.order.id })).body;
    const quantity = codesOf(updated!.body).includes("checkout_not_modifiable") ? 1 : 3;
    expect([final.line_items[0].quantity, order.line_items[0].quantity.total, totalOf(order)]).toEqual([
      quantity,
      quantity,
      1620 * quantity,
    ]);
    return quantity;
  });
  expect(await stock()).toBe(1_000_000 - sold.reduce((sum, units) => sum + units, 0));
});

test("when a cancel races a conversion, a checkout exists exactly when its reply said so", async () => {
  const { store, agent } = await open();
  const converted = await times(ROUNDS, async (turn): Promise<Json> => {
    const { id } = await createCart(agent(turn));
    const cancel = () => agent(turn).call("cancel_cart", { id });
    const convert = () => agent(turn + 1).call("create_checkout", { body: { cart_id: id, line_items: [] } });
    const [cancelled, checkout] =
      turn % 4 < 2 ? await Promise.all([cancel(), convert()]) : (await Promise.all([convert(), cancel()])).reverse();
    const cart = (await store.control("GET", `/carts/${id}`)).body;
    expect([cancelled!.body.id, cart.status, cart.checkout_id]).toEqual([id, "canceled", checkout!.body.id]);
    return checkout!.body.id;
  });
  const stored = (await store.control("GET", "/checkouts")).body.data.map((row: Json) => row.id);
  expect(stored.sort()).toEqual(converted.filter(Boolean).sort());
});

test("a scenario that fires once fires once", async () => {
  const { store, agent } = await open();
  await store.control("POST", "/scenarios", { type: "unavailable" });
  const statuses = await times(50, async (turn) => (await agent(turn).call("get_cart", { id: "x" })).status);
  expect(statuses.filter((status) => status === 503)).toHaveLength(1);
});
