// The walk-throughs of the spec's REST pages, with their slips: no keys, prices on items, an item id as a line id.
import { describe, expect, test } from "vitest";
import { CART_RELEASES, RELEASES } from "../support/agent";
import { useServer } from "../support/server";
import { ADDRESS, BUYER, codesOf, totalOf } from "../support/shopping";

const server = useServer();

async function pasted(release: string) {
  const agent = (await server.store()).agent({ release, profile: "https://platform.example/profile" });
  return (operation: Parameters<typeof agent.call>[0], id?: string, body?: object) =>
    agent.call(operation, { id, body, key: null });
}

describe.each(CART_RELEASES)("the cart page in %s", (release) => {
  test("creates, reads, replaces and cancels", async () => {
    const send = await pasted(release);
    const context = { address_country: "US", address_region: "CA", postal_code: "94105" };
    const created = await send("create_cart", undefined, {
      line_items: [{ item: { id: "item_123" }, quantity: 2 }],
      context,
    });
    const { id } = created.body;
    expect([created.status, created.body.currency, totalOf(created.body)]).toEqual([201, "USD", 5000]);
    expect(created.body.line_items).toMatchObject([{ id: "li_1", item: { title: "Red T-Shirt", price: 2500 } }]);
    expect((await send("get_cart", id)).body).toEqual(created.body);

    const line_items = [
      { item: { id: "item_123" }, id: "li_1", quantity: 3 },
      { item: { id: "item_456" }, id: "li_2", quantity: 1 },
    ];
    const updated = await send("update_cart", id, { id: "cart_abc123", line_items, context });
    expect([updated.status, updated.body.id, totalOf(updated.body)]).toEqual([200, id, 15000]);

    expect((await send("cancel_cart", id, {})).body).toEqual(updated.body);
    const gone = await send("get_cart", id);
    expect([gone.status, gone.body.ucp.status, codesOf(gone.body)]).toEqual([200, "error", ["not_found"]]);
  });
});

describe.each(RELEASES)("the checkout page in %s", (release) => {
  test("adds a buyer, an address and an option, then pays", async () => {
    const send = await pasted(release);
    const line_items = [{ item: { id: "item_123", title: "Red T-Shirt", price: 2500 }, id: "li_1", quantity: 2 }];
    const created = await send("create_checkout", undefined, { line_items });
    const { id } = created.body;
    expect([created.status, created.body.status, totalOf(created.body, "tax"), totalOf(created.body)]).toEqual([
      201,
      "incomplete",
      400,
      5400,
    ]);
    expect(created.body.messages[0]).toMatchObject({ code: "missing", path: "$.buyer.email", severity: "recoverable" });

    const update = async (more: object) =>
      (await send("update_checkout", id, { id: "chk_123456789", buyer: BUYER, line_items, ...more })).body;
    expect((await update({})).messages).toMatchObject([{ path: "$.fulfillment.methods[0].selected_destination_id" }]);

    const addressed = await update({ fulfillment: { methods: [{ type: "shipping", destinations: [ADDRESS] }] } });
    expect(addressed.status).toBe("incomplete");
    expect(addressed.fulfillment.methods).toMatchObject([
      {
        id: "shipping_1",
        line_item_ids: ["li_1"],
        groups: [{ id: "package_1", options: [{ id: "standard" }, { id: "express" }] }],
      },
    ]);

    const method = {
      id: "shipping_1",
      type: "shipping",
      line_item_ids: ["item_123"],
      selected_destination_id: "dest_home",
      destinations: [{ id: "dest_home", ...ADDRESS }],
      groups: [{ id: "package_1", selected_option_id: "express" }],
    };
    const ready = await update({ fulfillment: { methods: [method] } });
    expect([ready.status, totalOf(ready)]).toEqual(["ready_for_complete", 6400]);

    const credential = { type: "PAYMENT_GATEWAY", token: "examplePaymentMethodToken" };
    const instrument = { id: "pi_gpay_5678", handler_id: "gpay_1234", type: "card", selected: true, credential };
    const paid = await send("complete_checkout", id, { payment: { instruments: [instrument] }, risk_signals: {} });
    expect([paid.status, paid.body.status, totalOf(paid.body)]).toEqual([200, "completed", 6400]);
    expect(paid.text).not.toContain(credential.token);

    const other = (await send("create_checkout", undefined, { line_items })).body;
    expect((await send("cancel_checkout", other.id, {})).body.status).toBe("canceled");
  });
});
