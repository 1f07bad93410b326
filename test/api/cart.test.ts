import { describe, expect, test } from "vitest";
import { CART_BINDINGS, type Json } from "../support/agent";
import { useServer } from "../support/server";
import {
  BUYER,
  codesOf,
  createCart,
  createCheckout,
  details,
  lines,
  pay,
  totalOf,
  updateCheckout,
} from "../support/shopping";

const server = useServer();
const contents = (resource: Json) => resource.line_items.map(({ id, item, quantity }: Json) => [id, item.id, quantity]);

describe.each(CART_BINDINGS)("$release over $transport", (binding) => {
  async function open() {
    const store = await server.store();
    return { store, agent: store.agent(binding) };
  }

  test("an update replaces everything, and lines keep their ids", async () => {
    const { agent } = await open();
    const { id } = await createCart(
      agent,
      { item_123: 1, item_456: 1 },
      { buyer: BUYER, context: { address_country: "DE" } },
    );
    const update = async (quantities: Record<string, number>) =>
      (await agent.call("update_cart", { id, body: { line_items: lines(quantities) } })).body;

    const replaced = await update({ item_456: 4 });
    expect(contents(replaced)).toEqual([["li_2", "item_456", 4]]);
    expect([replaced.buyer?.email, replaced.context, replaced.currency]).toEqual([undefined, undefined, "USD"]);
    expect(contents(await update({ item_123: 1, item_456: 4 })).map(([line]: string[]) => line)).toEqual([
      "li_3",
      "li_2",
    ]);
    expect(totalOf(await update({}))).toBe(0);
  });

  test("unknown, expired and cancelled carts are not_found to every operation", async () => {
    const { store, agent } = await open();
    const [expired, cancelled] = [await createCart(agent), await createCart(agent)];
    await store.control("POST", `/carts/${expired.id}/expire`);
    await agent.call("cancel_cart", { id: cancelled.id });
    for (const id of ["cart_nope", expired.id, cancelled.id, (await createCheckout(agent)).id]) {
      for (const reply of [
        await agent.call("get_cart", { id }),
        await agent.call("update_cart", { id, body: { line_items: lines() } }),
        await agent.call("cancel_cart", { id }),
        await agent.call("create_checkout", { body: { cart_id: id, line_items: [] } }),
      ]) {
        expect([reply.status, reply.body.messages]).toMatchObject([
          200,
          [{ code: "not_found", severity: "unrecoverable" }],
        ]);
      }
    }
  });

  test("with nothing to be had, no cart is made", async () => {
    const { store, agent } = await open();
    expect(codesOf(await createCart(agent, { item_sold_out: 1, item_unavailable: 1 }))).toEqual([
      "out_of_stock",
      "item_unavailable",
    ]);
    const unknown = await createCart(agent, { item_123: 1, item_nope: 1 });
    expect(unknown.messages).toMatchObject([
      { code: "not_found", content: expect.stringContaining("line_items[1].item.id") },
    ]);
    expect((await store.control("GET", "/carts")).body.data).toEqual([]);
  });

  test("with only some to be had, the reply says which line and why", async () => {
    const { agent } = await open();
    const cart = await createCart(agent, { item_123: 1, item_sold_out: 1, item_low_stock: 5 });
    expect(cart.line_items[2].quantity).toBe(3);
    expect(cart.messages).toMatchObject([
      { type: "error", code: "out_of_stock", path: "$.line_items[1]" },
      { type: "warning", code: "quantity_adjusted", path: "$.line_items[2].quantity" },
    ]);
  });

  test("an update that names an unknown item leaves the cart as it was", async () => {
    const { agent } = await open();
    const cart = await createCart(agent);
    const { body } = await agent.call("update_cart", { id: cart.id, body: { line_items: lines({ prod_hoodie: 1 }) } });
    expect(body).toEqual({ ...cart, messages: [expect.objectContaining({ code: "item_unavailable" })] });
    expect(body.messages[0].content).toContain("item_hoodie_moss_s");
  });

  test("the context picks the currency, the prices and what is sold", async () => {
    const { agent } = await open();
    const priced = async (context?: object) => {
      const cart = await createCart(agent, { item_456: 1, item_us_only: 1 }, { context });
      return [cart.currency, cart.line_items[0].item.price, codesOf(cart)];
    };
    expect(await priced()).toEqual(["USD", 7500, []]);
    expect(await priced({ address_country: "BR" })).toEqual(["USD", 7500, []]);
    expect(await priced({ address_country: "Germany" })).toEqual(["EUR", 6900, ["item_unavailable"]]);
    expect(await priced({ address_country: "JP" })).toEqual(["JPY", 11000, ["item_unavailable"]]);
  });

  test("a checkout takes its cart's contents, passes edits back, and clears it", async () => {
    const { agent } = await open();
    const cart = await createCart(agent, { item_456: 1 }, { buyer: BUYER, discounts: { codes: ["10OFF"] } });
    const checkout = await createCheckout(
      agent,
      { item_123: 9 },
      { cart_id: cart.id, buyer: { email: "other@example.com" } },
    );
    expect([contents(checkout), checkout.buyer.email, checkout.discounts.codes]).toEqual([
      contents(cart),
      BUYER.email,
      ["10OFF"],
    ]);

    const edited = await updateCheckout(agent, checkout, { ...details(checkout), line_items: lines({ item_456: 2 }) });
    expect(contents((await agent.call("get_cart", { id: cart.id })).body)).toEqual([["li_1", "item_456", 2]]);
    expect((await pay(agent, edited.body)).body.status).toBe("completed");
    expect(codesOf((await agent.call("get_cart", { id: cart.id })).body)).toEqual(["not_found"]);
  });

  test("an error envelope lists the capabilities in play, and points at nothing", async () => {
    const { agent } = await open();
    const { ucp, messages } = await createCart(agent, { item_sold_out: 1 });
    expect(ucp.capabilities).toEqual((await createCart(agent)).ucp.capabilities);
    expect(messages).toEqual([
      {
        type: "error",
        code: "out_of_stock",
        severity: "unrecoverable",
        content: expect.stringContaining("line_items[0]"),
      },
    ]);
  });

  test("a context member of a later release is ignored", async () => {
    const { agent } = await open();
    const reply = await agent.call("create_cart", { body: { line_items: lines(), context: { location: { lat: 1 } } } });
    expect(reply.body.code).toBe(binding.release === "2026-04-08" ? undefined : "invalid_request");
  });

  test("a cart lasts as long as its open checkout", async () => {
    const { store, agent } = await open();
    const convert = async (hours: number) => {
      await store.control("POST", "/clock", { advance_seconds: hours * 3600 });
      return (await createCheckout(agent, {}, { cart_id: cart.id })).id;
    };
    const cart = await createCart(agent);
    const first = await convert(23);
    expect([first, await convert(2), await convert(5)]).toEqual([expect.stringMatching(/^chk_/), first, undefined]);
  });

  test("a cart has one open checkout, even under concurrent calls", async () => {
    const { agent } = await open();
    const cart = await createCart(agent);
    const convert = () => agent.call("create_checkout", { body: { cart_id: cart.id, line_items: [] } });
    const replies = await Promise.all(Array.from({ length: 12 }, convert));
    const ids = new Set(replies.map(({ body }) => body.id));
    expect(ids.size).toBe(1);
    expect(replies.filter(({ status }) => status === 201)).toHaveLength(binding.transport === "rest" ? 1 : 0);

    await agent.call("update_cart", { id: cart.id, body: { line_items: lines({ item_123: 5 }) } });
    const resumed = (await convert()).body;
    expect([ids.has(resumed.id), totalOf(resumed, "subtotal")]).toEqual([true, 12500]);
    await agent.call("cancel_checkout", { id: resumed.id });
    expect(ids.has((await convert()).body.id)).toBe(false);
  });
});
