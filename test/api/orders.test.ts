import { describe, expect, test } from "vitest";
import { CART_BINDINGS, type Json } from "../support/agent";
import { useServer } from "../support/server";
import { ADDRESS, codesOf, purchase } from "../support/shopping";

const server = useServer();

describe.each(CART_BINDINGS)("$release over $transport", (binding) => {
  async function placed() {
    const store = await server.store();
    const agent = store.agent(binding);
    const { id } = (await purchase(agent, { item_123: 3, item_456: 1 })).order;
    const read = async (): Promise<Json> => (await agent.call("get_order", { id })).body;
    const act = async (action: string, body: object = {}) =>
      (await store.control("POST", `/orders/${id}/${action}`, body)).status;
    return { store, agent, id, read, act };
  }
  const statuses = (order: Json) => order.line_items.map((line: Json) => line.status);

  test("only the platform that placed an order may read it", async () => {
    const { store, agent, id, read } = await placed();
    expect((await read()).fulfillment.expectations).toMatchObject([{ method_type: "shipping", destination: ADDRESS }]);
    const other = await store.agent({ ...binding, profile: "https://other.example/profile" }).call("get_order", { id });
    expect([other.status, codesOf(other.body)]).toEqual([200, ["unauthorized"]]);
    expect(codesOf((await agent.call("get_order", { id: "ord_nope" })).body)).toEqual(["not_found"]);
  });

  test("it ships in parts, is delivered, and comes back", async () => {
    const { read, act } = await placed();
    await act("ship", { line_items: [{ id: "li_1", quantity: 2 }] });
    expect(statuses(await read())).toEqual(["partial", "processing"]);
    expect(await act("ship", { line_items: [{ id: "li_1", quantity: 2 }] })).toBe(409);
    await act("ship");
    await act("deliver");
    await act("return", { line_items: [{ id: "li_2", quantity: 1 }] });
    await act("refund", { amount: 100 });

    const order = await read();
    expect(statuses(order)).toEqual(["fulfilled", "fulfilled"]);
    expect(order.fulfillment.events.map((event: Json) => event.type)).toEqual(["shipped", "shipped", "delivered"]);
    expect(order.adjustments).toMatchObject([
      { type: "return", line_items: [{ id: "li_2", quantity: -1 }], totals: [{ amount: -8100 }] },
      { type: "refund", totals: [{ amount: -100 }] },
    ]);
  });

  test("a cancelled line stays on the order, and goes back into stock", async () => {
    const { store, read, act } = await placed();
    await act("cancel", { line_items: [{ id: "li_2", quantity: 1 }] });
    const order = await read();
    expect(order.line_items[1]).toMatchObject({ status: "removed", quantity: { original: 1, total: 0 } });
    expect(order.fulfillment.expectations[0].line_items).toEqual([{ id: "li_1", quantity: 3 }]);
    expect((await store.control("GET", "/items/item_456")).body.stock).toBe(1000);
  });
});
