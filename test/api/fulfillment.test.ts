import { describe, expect, test } from "vitest";
import { isJanuary, RELEASES, type Json } from "../support/agent";
import { hostPlatform } from "../support/platform";
import { useServer } from "../support/server";
import {
  ADDRESS,
  BUYER,
  codesOf,
  createCheckout,
  details,
  pay,
  readyCheckout,
  totalOf,
  updateCheckout,
} from "../support/shopping";

const server = useServer();
const methods = (...list: object[]) => ({ buyer: BUYER, fulfillment: { methods: list } });

describe.each(RELEASES)("%s", (release) => {
  const open = async () => (await server.store()).agent({ release });

  test("a digital item needs no fulfillment", async () => {
    const agent = await open();
    const checkout = await createCheckout(agent, { item_digital: 1 }, { buyer: BUYER });
    expect([checkout.status, checkout.fulfillment, totalOf(checkout)]).toEqual(["ready_for_complete", undefined, 1620]);
  });

  test("shipped and picked-up lines get a method each", async () => {
    const agent = await open();
    const checkout = await createCheckout(agent, { item_123: 1, item_pickup_only: 1 });
    const [shipping, pickup] = checkout.fulfillment.methods;
    expect([shipping.line_item_ids, pickup.type, pickup.line_item_ids]).toEqual([["li_1"], "pickup", ["li_2"]]);
    expect(pickup.destinations.map((place: Json) => place.name)).toEqual(["Fernhill Downtown", "Fernhill Harbor"]);

    const ship = { ...details(checkout).fulfillment.methods[0], line_item_ids: ["li_1"] };
    const collect = { id: pickup.id, line_item_ids: ["li_2"], selected_destination_id: "loc_harbor" };
    const { body } = await updateCheckout(agent, checkout, methods(ship, collect));
    expect([body.status, totalOf(body, "fulfillment")]).toEqual(["ready_for_complete", 500]);
    expect((await pay(agent, body)).body.status).toBe("completed");
  });

  test("standard shipping is free from the threshold on", async () => {
    const agent = await open();
    expect(totalOf(await readyCheckout(agent, { item_123: 19 }), "fulfillment")).toBe(500);
    expect(totalOf(await readyCheckout(agent, { item_123: 20 }), "fulfillment")).toBe(0);
  });

  test("a known buyer's addresses are offered, and the chosen one sets the tax", async () => {
    const agent = (await server.store()).agent({ release: "2026-04-08" });
    const buyer = { email: "saved@example.com" };
    const checkout = await createCheckout(agent, undefined, { buyer });
    expect(checkout.fulfillment.methods[0].destinations.map((it: Json) => it.id)).toEqual(["addr_home", "addr_work"]);
    const choice = { id: "shipping_1", line_item_ids: ["li_1"], selected_destination_id: "addr_work" };
    expect(totalOf((await updateCheckout(agent, checkout, { ...methods(choice), buyer })).body, "tax")).toBe(0);
  });

  test("an undeliverable address and an unknown option are named by path", async () => {
    const agent = await open();
    const checkout = await createCheckout(agent);
    const problem = async (...args: [string, object?]) =>
      (await updateCheckout(agent, checkout, details(checkout, ...args))).body.messages;
    expect(await problem("standard", { ...ADDRESS, postal_code: "00000" })).toMatchObject([
      { code: "address_undeliverable", path: "$.fulfillment.methods[0].destinations[0]" },
    ]);
    expect(await problem("drone")).toMatchObject([
      { code: "invalid", path: "$.fulfillment.methods[0].groups[0].selected_option_id" },
    ]);
  });

  test("a destination that is not on offer changes nothing", async () => {
    const agent = await open();
    const checkout = await readyCheckout(agent);
    const nowhere = { type: "pickup", line_item_ids: ["li_1"], selected_destination_id: "loc_nope" };
    const reply = await updateCheckout(agent, checkout, methods(details(checkout).fulfillment.methods[0]!, nowhere));
    expect([reply.status, codesOf(reply.body)]).toEqual([isJanuary(release) ? 400 : 200, ["invalid"]]);
    expect((await agent.call("get_checkout", { id: checkout.id })).body).toEqual(checkout);
  });
});

test("several groups are offered only to a platform that supports them", async () => {
  const store = await server.store();
  const host = await hostPlatform(store.url);
  delete host.profile.ucp.capabilities["dev.ucp.shopping.fulfillment"][0].config;
  const basket = { item_123: 1, item_oversized: 1 };
  const single = await readyCheckout(store.agent({ profile: host.profileUrl }), basket);
  expect([single.status, single.fulfillment.methods[0].groups.length]).toEqual(["ready_for_complete", 1]);

  const agent = store.agent();
  const split = await readyCheckout(agent, basket);
  expect(split.fulfillment.methods[0].groups.map((group: Json) => group.line_item_ids)).toEqual([["li_1"], ["li_2"]]);
  expect(split.messages).toMatchObject([{ path: "$.fulfillment.methods[0].groups[1].selected_option_id" }]);
  const groups = [
    { id: "package_1", selected_option_id: "express" },
    { id: "package_2", selected_option_id: "standard" },
  ];
  const { body } = await updateCheckout(agent, split, methods({ ...details(split).fulfillment.methods[0], groups }));
  expect([body.status, totalOf(body, "fulfillment")]).toEqual(["ready_for_complete", 1500]);
});
