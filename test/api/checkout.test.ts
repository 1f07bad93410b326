import { describe, expect, test } from "vitest";
import { EVERY_BINDING, isJanuary, RELEASES, type Json } from "../support/agent";
import { useServer } from "../support/server";
import {
  BUYER,
  codesOf,
  createCheckout,
  details,
  pay,
  purchase,
  readyCheckout,
  totalOf,
  updateCheckout,
} from "../support/shopping";

const server = useServer();

describe.each(EVERY_BINDING)("$release over $transport", (binding) => {
  const january = isJanuary(binding.release);
  async function open() {
    const store = await server.store();
    const stock = async () => (await store.control("GET", "/items/item_123")).body.stock;
    return { store, stock, agent: store.agent(binding) };
  }

  test("an unknown checkout is not_found", async () => {
    const reply = await (await open()).agent.call("get_checkout", { id: "chk_nope" });
    expect([reply.status, codesOf(reply.body)]).toEqual([
      january && binding.transport === "rest" ? 404 : 200,
      ["not_found"],
    ]);
    expect(reply.rpc?.error?.code).toBe(january && binding.transport === "mcp" ? -32603 : undefined);
  });

  test("nothing is charged before it is ready, nor after a decline, and stock goes with the order", async () => {
    const { agent, stock } = await open();
    const checkout = await createCheckout(agent);
    expect((await pay(agent, checkout)).body.status).toBe("incomplete");
    await updateCheckout(agent, checkout, details(checkout));
    const declined = await pay(agent, checkout, "fail_token");
    expect([declined.status, declined.body.status, declined.body.order]).toEqual([200, "incomplete", undefined]);
    expect(declined.body.messages).toMatchObject([{ code: "payment_failed", severity: "recoverable" }]);
    expect(await stock()).toBe(1000);
    expect((await pay(agent, checkout)).body.status).toBe("completed");
    expect(await stock()).toBe(998);
  });

  test("an escalation has a continue_url, and holds until the buyer answers", async () => {
    const { agent } = await open();
    const checkout = await readyCheckout(agent);
    const { body } = await pay(agent, checkout, "escalate_token");
    expect(body).toMatchObject({ status: "requires_escalation", continue_url: checkout.continue_url });
    expect(body.messages[0].severity).toBe("requires_buyer_review");
    expect((await pay(agent, checkout)).body.status).toBe("requires_escalation");
  });

  test("a finished checkout never changes", async () => {
    const { store, agent, stock } = await open();
    const cancelled = (await agent.call("cancel_checkout", { id: (await readyCheckout(agent)).id })).body;
    const completed = await purchase(agent);
    await store.control("PATCH", "/items/item_123", { price: 1 });
    await store.control("POST", "/clock", { advance_seconds: 7 * 3600 });
    for (const checkout of [cancelled, completed]) {
      const { id } = checkout;
      for (const reply of [
        await updateCheckout(agent, checkout, {}),
        await pay(agent, checkout),
        await agent.call("cancel_checkout", { id }),
      ]) {
        expect([reply.status, codesOf(reply.body)]).toEqual([
          january && binding.transport === "rest" ? 409 : 200,
          ["checkout_not_modifiable"],
        ]);
      }
      expect((await agent.call("get_checkout", { id })).body).toEqual(checkout);
    }
    expect(await stock()).toBe(998);
  });

  test("it expires after six hours", async () => {
    const { store, agent } = await open();
    const checkout = await readyCheckout(agent);
    await store.control("POST", "/clock", { advance_seconds: 6 * 3600 - 60 });
    expect((await agent.call("get_checkout", { id: checkout.id })).body.status).toBe("ready_for_complete");
    await store.control("POST", "/clock", { advance_seconds: 60 });
    expect(codesOf((await pay(agent, checkout)).body)).toContain("checkout_not_modifiable");
    const { body } = await agent.call("get_checkout", { id: checkout.id });
    expect([body.status, body.continue_url]).toEqual(["canceled", undefined]);
  });

  test("a total that the agent has not been shown is not charged", async () => {
    const { store, agent } = await open();
    const checkout = await readyCheckout(agent);
    await store.control("PATCH", "/items/item_123", { price: 3000 });
    const stopped = (await pay(agent, checkout)).body;
    expect([stopped.status, totalOf(stopped), codesOf(stopped)]).toEqual([
      "incomplete",
      6980,
      ["price_changed", "price_changed"],
    ]);
    expect((await pay(agent, checkout)).body.status).toBe("completed");
  });

  test("what sells out meanwhile cannot be bought", async () => {
    const { store, agent } = await open();
    const checkout = await readyCheckout(agent);
    await store.control("PATCH", "/items/item_123", { stock: 1 });
    const { body } = await pay(agent, checkout);
    expect(body).toMatchObject({
      status: "incomplete",
      messages: [{ code: "out_of_stock", path: "$.line_items[0].quantity" }],
    });
  });
});

test.each(RELEASES)("in %s a credential is neither echoed nor shown by the control API", async (release) => {
  const store = await server.store();
  const agent = store.agent({ release });
  const credential = { type: "card", card_number_type: "fpan", number: "4111111111111111", cvc: "987" };
  const instrument = {
    id: "c",
    handler_id: "mock_payment_handler",
    type: "card",
    brand: "visa",
    last_digits: "1111",
    credential,
  };
  const checkout = await readyCheckout(agent, undefined, { payment: { instruments: [instrument] } });
  const { body } = await agent.call("complete_checkout", {
    id: checkout.id,
    body: { payment: { instruments: [instrument] } },
  });
  expect([body.status, body.payment.instruments[0].id]).toEqual(["completed", "c"]);
  const seen = await Promise.all(
    ["/requests", `/checkouts/${body.id}`, `/orders/${body.order.id}`].map((path) => store.control("GET", path)),
  );
  expect(JSON.stringify([checkout, body, seen])).not.toMatch(/4111111111111111|"987"/);
});

test.each(RELEASES)("in %s the instruments and the handler are checked", async (release) => {
  const agent = (await server.store()).agent({ release });
  const { id } = await readyCheckout(agent);
  const card = (more: object) => ({
    id: "a",
    handler_id: "gpay_1234",
    type: "card",
    credential: { type: "token", token: "t" },
    ...more,
  });
  const complete = async (...instruments: Json[]) =>
    (await agent.call("complete_checkout", { id, body: { payment: { instruments } } })).body;
  expect(codesOf(await complete())).toEqual(["payment_failed"]);
  expect(codesOf(await complete(card({ credential: undefined })))).toEqual(["payment_failed"]);
  expect((await complete(card({ handler_id: "nope" }))).messages[0].content).toContain("mock_payment_handler");
  const two = await complete(card({ selected: true }), card({ id: "b" }));
  expect(two.status).toBe(release === "2026-08-25" ? "incomplete" : "completed");
});

test("while a completion is in progress it has no order, and an update changes nothing", async () => {
  const store = await server.store();
  const agent = store.agent();
  await store.control("POST", "/scenarios", { type: "slow_completion", delay_ms: 600_000 });
  const checkout = await readyCheckout(agent);
  const pending = (await pay(agent, checkout)).body;
  expect([pending.status, pending.order]).toEqual(["complete_in_progress", undefined]);
  const { body } = await updateCheckout(agent, checkout, { line_items: [] });
  expect(body).toEqual({ ...pending, messages: [expect.objectContaining({ severity: "recoverable" })] });
  await store.control("POST", "/clock", { advance_seconds: 600 });
  expect((await agent.call("get_checkout", { id: checkout.id })).body.status).toBe("completed");
});

test("a 3-D Secure challenge has ten minutes, however late it starts", async () => {
  const store = await server.store();
  const agent = store.agent();
  const checkout = await readyCheckout(agent);
  const statusAfter = async (advance_seconds: number) => {
    await store.control("POST", "/clock", { advance_seconds });
    return (await agent.call("get_checkout", { id: checkout.id })).body.status;
  };
  await statusAfter(6 * 3600 - 60);
  expect((await pay(agent, checkout, "3ds_token")).body.expires_at > checkout.expires_at).toBe(true);
  expect([await statusAfter(540), await statusAfter(61)]).toEqual(["complete_in_progress", "canceled"]);
});

test("the first release takes a currency and a full name", async () => {
  const agent = (await server.store()).agent({ release: "2026-01-11" });
  const checkout = await createCheckout(
    agent,
    { item_456: 1 },
    { currency: "EUR", buyer: { email: BUYER.email, full_name: "Jane van Doe" } },
  );
  expect([checkout.currency, totalOf(checkout, "subtotal")]).toEqual(["EUR", 6900]);
  expect(checkout.buyer).toMatchObject({ full_name: "Jane van Doe", first_name: "Jane", last_name: "van Doe" });
});
