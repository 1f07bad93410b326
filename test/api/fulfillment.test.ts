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
    expect(reply.body.messages[0].path).toBe("$.fulfillment.methods[1].selected_destination_id");
    expect((await agent.call("get_checkout", { id: checkout.id })).body).toEqual(checkout);
  });
});

describe("a selection that the store cannot honour", () => {
  const ship = (...line_item_ids: string[]) => ({
    type: "shipping",
    line_item_ids,
    destinations: [{ id: "home", ...ADDRESS }],
    selected_destination_id: "home",
  });
  const collect = (...line_item_ids: string[]) => ({
    type: "pickup",
    line_item_ids,
    selected_destination_id: "loc_downtown",
  });
  const unknown = { ...ship("li_1"), destinations: [{ id: "nope" }], selected_destination_id: "nope" };

  test.each<[string, Record<string, number>, object[], number]>([
    ["pickup of what only ships", { item_123: 1, item_oversized: 1 }, [ship("li_1"), collect("li_2")], 1],
    ["shipping of what is only collected", { item_123: 1, item_pickup_only: 1 }, [collect("li_1"), ship("li_2")], 1],
    [
      "one line of several",
      { item_123: 1, item_oversized: 1, item_456: 1 },
      [collect("li_1", "li_2"), ship("li_3")],
      0,
    ],
    ["the only method", { item_oversized: 1 }, [collect("li_1")], 0],
    ["an address id that the store does not know", { item_123: 1 }, [unknown], 0],
  ])("is refused and never replaced: %s", async (_, basket, sent, index) => {
    const agent = (await server.store()).agent();
    const field = `fulfillment.methods[${index}].selected_destination_id`;
    const checkout = await readyCheckout(agent, basket);
    const { body } = await updateCheckout(agent, checkout, methods(...sent));
    const refusal = expect.objectContaining({ code: "invalid", severity: "recoverable", path: `$.${field}` });
    expect(body).toEqual({ ...checkout, messages: [refusal, ...(checkout.messages ?? [])] });

    const created = await createCheckout(agent, basket, methods(...sent));
    expect([created.ucp.status, created.messages[0].content]).toEqual(["error", expect.stringContaining(field)]);
  });

  test("is refused when the goods change under it", async () => {
    const agent = (await server.store()).agent();
    const checkout = await createCheckout(agent, { item_123: 1 }, methods(collect("li_1")));
    const line_items = [{ id: "li_1", item: { id: "item_oversized" }, quantity: 1 }];
    const { body } = await updateCheckout(agent, checkout, { ...methods(collect("li_1")), line_items });
    expect([codesOf(body), body.fulfillment]).toEqual([["invalid"], checkout.fulfillment]);
  });
});

test("context.location lists its place first, and selects nothing", async () => {
  const more = { ...methods({ type: "pickup" }), context: { location: "loc_harbor" } };
  const checkout = await createCheckout((await server.store()).agent(), undefined, more);
  const [{ destinations, selected_destination_id }] = checkout.fulfillment.methods;
  expect([destinations[0].id, selected_destination_id, checkout.status]).toEqual([
    "loc_harbor",
    undefined,
    "incomplete",
  ]);
});

test("the destination, once selected, decides what may be sold", async () => {
  const agent = (await server.store()).agent();
  const checkout = await createCheckout(agent, { item_us_only: 1 });
  const codes = async (hinted: string, address_country: string) => {
    const more = {
      ...details(checkout, "standard", { ...ADDRESS, address_country }),
      context: { address_country: hinted },
    };
    return codesOf((await updateCheckout(agent, checkout, more)).body);
  };
  expect([await codes("DE", "US"), await codes("US", "DE")]).toEqual([[], ["address_undeliverable"]]);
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
