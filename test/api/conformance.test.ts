// The spec's requirements on a business that the other API tests leave open.
import { describe, expect, test } from "vitest";
import { CART_BINDINGS, RELEASES, isJanuary, type Json } from "../support/agent";
import { bearer, CALLBACK, CLIENT, decide, oauthPlatform } from "../support/oauth";
import { hostPlatform } from "../support/platform";
import { useServer } from "../support/server";
import {
  BUYER,
  codesOf,
  createCart,
  createCheckout,
  details,
  lines,
  paymentBody,
  purchase,
  readyCheckout,
  totalOf,
  updateCheckout,
} from "../support/shopping";

const server = useServer();
const open = async (options = {}) => (await server.store()).agent(options);

describe("payment handlers", () => {
  const handlersOf = (checkout: Json): string[] =>
    (checkout.payment?.handlers ?? Object.values(checkout.ucp.payment_handlers).flat()).map(({ id }: Json) => id);

  test.each(RELEASES)("%s: they fit the basket, and one that was left out does not pay", async (release) => {
    const agent = await open({ release });
    expect(handlersOf(await createCheckout(agent))).toContain("shop_pay_1234");
    const digital = await createCheckout(agent, { item_digital: 1 }, { buyer: BUYER });
    expect(handlersOf(digital)).toEqual(["mock_payment_handler", "gpay_1234"]);
    const body = JSON.parse(JSON.stringify(paymentBody(agent)).replace("mock_payment_handler", "shop_pay_1234"));
    expect(codesOf((await agent.call("complete_checkout", { id: digital.id, body })).body)).toEqual(["payment_failed"]);
  });

  test("they are narrowed to the instruments that the platform can supply", async () => {
    const store = await server.store();
    const host = await hostPlatform(store.url);
    const declaring = (type: string) => [{ id: "own", version: "2026-01-11", available_instruments: [{ type }] }];
    host.profile.ucp.payment_handlers = {
      "com.google.pay": declaring("bank"),
      "com.example.mock_payment": declaring("card"),
    };
    const checkout = await createCheckout(store.agent({ profile: host.profileUrl }));
    expect(handlersOf(checkout)).toEqual(["mock_payment_handler", "shop_pay_1234"]);
  });

  test.each(RELEASES)("%s: the token that paid is nowhere in the reply", async (release) => {
    expect(JSON.stringify(await purchase(await open({ release })))).not.toContain("success_token");
  });
});

describe("a quantity in a unit that the item is not sold in", () => {
  const byWeight = { item: { id: "item_456", quantity_unit: { unit: "KGM", display_text: "kg" } }, quantity: 7 };
  const quantities = ({ line_items }: Json) => line_items.map(({ item, quantity }: Json) => [item.id, quantity]);

  test.each(["create_cart", "create_checkout"] as const)("%s leaves out that line alone", async (operation) => {
    const agent = await open();
    const { body } = await agent.call(operation, { body: { line_items: [byWeight, ...lines()] } });
    expect(quantities(body)).toEqual([["item_123", 2]]);
    expect(body.messages).toContainEqual(
      expect.objectContaining({ code: "quantity_unit_mismatch", severity: "recoverable" }),
    );
    expect((await agent.call(operation, { body: { line_items: [byWeight] } })).body.ucp.status).toBe("error");
  });

  test("an update leaves that line as it was, and changes the others", async () => {
    const agent = await open();
    const { id } = await createCart(agent, { item_123: 1, item_456: 1 });
    const update = async (line_items: object[]) => (await agent.call("update_cart", { id, body: { line_items } })).body;
    const cart = await update([...lines({ item_123: 3 }), byWeight]);
    expect(quantities(cart)).toEqual([
      ["item_123", 3],
      ["item_456", 1],
    ]);
    expect(cart.messages).toMatchObject([{ path: "$.line_items[1].item.quantity_unit" }]);
    expect((await update(lines())).messages).toBeUndefined();
  });
});

test("a total beyond the exact integers is refused", async () => {
  const store = await server.store();
  const markets = [
    { id: "us", countries: ["US"], currency: "USD" },
    { id: "kw", countries: ["KW"], currency: "KWD", rate: 100_000 },
  ];
  const products = [{ id: "ship", title: "Ship", variants: [{ id: "ship", title: "Ship", price: 1e9, stock: 99 }] }];
  const catalog = { name: "Yard", markets, tax_percent: 0, shipping_rates: [], products };
  expect((await store.control("POST", "/catalog/import", catalog)).status).toBe(200);
  const cart = await createCart(store.agent(), { ship: 99 }, { context: { address_country: "KW" } });
  expect(cart).toMatchObject({
    ucp: { status: "error" },
    messages: [{ content: expect.stringContaining("too large") }],
  });
});

test.each(CART_BINDINGS)("$release $transport: a selection that can carry nothing changes nothing", async (binding) => {
  const agent = await open(binding);
  const checkout = await readyCheckout(agent, { item_oversized: 1 });
  const pickup = { type: "pickup", line_item_ids: ["li_1"], selected_destination_id: "loc_downtown" };
  const { body } = await updateCheckout(agent, checkout, { buyer: BUYER, fulfillment: { methods: [pickup] } });
  expect(body.fulfillment).toEqual(checkout.fulfillment);
  expect(body.messages).toMatchObject([
    { severity: "recoverable", path: "$.fulfillment.methods[0].selected_destination_id" },
  ]);
});

test("in the newest release, saved addresses need a linked account", async () => {
  const store = await server.store({ oauth_clients: [CLIENT] });
  const buyer = { email: "saved@example.com" };
  const offered = async (options: object) =>
    (await createCheckout(store.agent(options), undefined, { buyer })).fulfillment.methods[0].destinations;
  expect(await offered({})).toBeUndefined();
  const headers = bearer(await (await oauthPlatform(store.url)).link("dev.ucp.shopping.checkout:manage"));
  expect(await offered({ headers })).toMatchObject([{ id: "addr_home" }, { id: "addr_work" }]);
});

test("a consent choice that a request leaves out stays as it is", async () => {
  const agent = await open();
  const giving = (purpose: string, source = "platform") => ({
    buyer: { ...BUYER, consent: { [`dev.ucp.consent.${purpose}`]: { granted: true, source } } },
  });
  const granted = ({ buyer }: Json) => Object.keys(buyer.consent).filter((key) => buyer.consent[key].granted);
  const checkout = await createCheckout(agent, undefined, giving("analytics"));
  const both = (await updateCheckout(agent, checkout, giving("preferences"))).body;
  expect(granted(both)).toEqual(["dev.ucp.consent.analytics", "dev.ucp.consent.preferences"]);
  const reset = await updateCheckout(agent, checkout, { ...details(checkout), ...giving("analytics", "business") });
  expect(granted(reset.body)).toEqual(["dev.ucp.consent.preferences"]);
  const body = { ...paymentBody(agent), ...giving("sale_or_sharing") };
  const completed = (await agent.call("complete_checkout", { id: checkout.id, body })).body;
  expect(granted(completed)).toEqual(["dev.ucp.consent.preferences", "dev.ucp.consent.sale_or_sharing"]);
});

test("a claim is read by its release's grammar", async () => {
  const body = { line_items: lines(), context: { eligibility: ["com.my-shop.2026"] } };
  expect(codesOf((await (await open()).call("create_cart", { body })).body)).toEqual(["eligibility_not_accepted"]);
  expect((await (await open({ release: "2026-04-08" })).call("create_cart", { body })).status).toBe(400);
});

test.each(RELEASES)("%s: only January's lines state their discount", async (release) => {
  const agent = await open({ release });
  const checkout = await createCheckout(agent, { item_123: 1, item_456: 1 }, { discounts: { codes: ["10OFF"] } });
  const stated = checkout.line_items.flatMap((line: Json) => line.discount ?? []);
  expect(stated).toEqual(isJanuary(release) ? [250, 750] : []);
  expect(Math.abs(totalOf(checkout, "items_discount") ?? 0)).toBe(1000);
});

test("a webhook has a signed idempotency key, which its retry repeats", async () => {
  const store = await server.store();
  const host = await hostPlatform(store.url);
  host.statuses = [500];
  await purchase(store.agent({ profile: host.profileUrl }));
  await expect.poll(() => host.webhooks.length, { timeout: 10_000 }).toBe(2);
  const [first, second] = host.webhooks.map(({ headers }) => headers);
  expect(first?.["signature-input"]).toContain('"idempotency-key"');
  expect(second?.["idempotency-key"]).toBe(first?.["webhook-id"]);
});

test("a code is redeemed from another loopback port, but not another path", async () => {
  const platform = await oauthPlatform((await server.store({ oauth_clients: [CLIENT] })).url);
  async function redeem(uri: string) {
    const { url, finish } = await platform.begin({ redirect_uri: "http://127.0.0.1:7001/callback" });
    return finish(await decide(url), undefined, uri);
  }
  await expect(redeem("http://127.0.0.1:7002/callback")).resolves.toHaveProperty("access_token");
  await expect(redeem(`${CALLBACK}/other`)).rejects.toMatchObject({ error: "invalid_grant" });
});
