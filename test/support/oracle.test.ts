import { describe, expect, test } from "vitest";
import { expectValid, expectValidRpc, hasSchemas } from "./oracle";

const JANUARY = ["2026-01-11", "2026-01-23"];
const LATER = ["2026-04-08", "2026-08-25"];
const URL = "https://store.example/x";

function ucp(version: string, ...capabilities: string[]): object {
  const names = capabilities.map((name) => `dev.ucp.${name}`);
  if (version === "2026-01-11") return { version, capabilities: names.map((name) => ({ name, version })) };
  return {
    version,
    capabilities: Object.fromEntries(names.map((name) => [name, [{ version }]])),
    payment_handlers: {},
  };
}

const totals = (amounts: Record<string, number>): object[] =>
  Object.entries(amounts).map(([type, amount]) => ({ type, amount }));

const problem = (path?: string): object => ({ type: "error", code: "x", content: "x", severity: "recoverable", path });

function checkout(release: string, changes: object = {}): object {
  const discount = JANUARY.includes(release) ? 100 : -100;
  const pickup = { type: "business_location", id: "shop", name: "Shop" };
  return {
    ucp: ucp(release, "shopping.checkout", "shopping.fulfillment", "shopping.discount", "shopping.buyer_consent"),
    id: "chk_1",
    status: "incomplete",
    currency: "USD",
    links: [],
    payment: { handlers: [] },
    line_items: [
      {
        id: "li_1",
        item: { id: "a", title: "A", price: 500 },
        quantity: 1,
        totals: totals({ subtotal: 500, total: 500 }),
      },
    ],
    totals: totals({ subtotal: 500, discount, tax: 32, total: 432 }),
    fulfillment: { methods: [{ id: "m", type: "pickup", line_item_ids: ["li_1"], destinations: [pickup] }] },
    ...changes,
  };
}

function profile(release: string, capabilities: Record<string, object> = {}): object {
  const entity = { version: release, spec: URL, schema: URL };
  const entries = Object.entries(capabilities).map(([name, config]) => ({
    ...entity,
    name: `dev.ucp.${name}`,
    config,
  }));
  if (release === "2026-01-11") return { ucp: { version: release, services: {}, capabilities: entries } };
  const map = Object.fromEntries(entries.map((entry) => [entry.name, [entry]]));
  return { ucp: { version: release, services: {}, payment_handlers: {}, capabilities: map } };
}

describe.skipIf(!hasSchemas)("schema validation (needs ../shared/ucp-schemas)", () => {
  describe.each([...JANUARY, ...LATER])("%s", (release) => {
    test.each([
      undefined,
      "$.line_items[0].quantity",
      "$.buyer.email",
      "$.fulfillment.methods[0].selected_destination_id",
    ])("accepts a checkout with a message at %s", (path) => {
      expect(() => expectValid(release, "checkout", checkout(release, { messages: [problem(path)] }))).not.toThrow();
    });

    const allocations = [{ path: "$.line_items[0]", amount: 99 }];
    test.each<[object, string]>([
      [{ links: undefined }, "'links'"],
      [{ continue_url: "not a url" }, "$.continue_url"],
      [{ ucp: ucp("2026-02-02", "shopping.checkout") }, "$.ucp.version"],
      [{ ucp: ucp(release, "shopping.checkout") }, "does not list dev.ucp.shopping.fulfillment"],
      [{ fulfillment: { methods: [{ type: "shipping" }] } }, "$.fulfillment.methods[0]"],
      [{ discounts: { applied: [{ amount: 100 }] } }, "$.discounts.applied[0]"],
      [{ discounts: { applied: [{ title: "x", amount: 100, allocations }] } }, "its allocations come to 99"],
      [{ buyer: { consent: { marketing: "yes" } } }, "$.buyer.consent"],
      [{ totals: totals({ subtotal: 500, tax: 40, total: 500 }) }, "the other entries come to 540"],
      [{ payment: { handlers: [], instruments: [{ credential: { type: "token", token: "t" } }] } }, "is echoed"],
      [{ messages: [problem("$.line_items[1]")] }, "element 1"],
      [{ messages: [problem("$.fulfillment.method[0]")] }, 'names "method"'],
      [{ messages: [problem("buyer.email")] }, "RFC 9535"],
    ])("rejects a checkout with %j", (changes, fault) => {
      expect(() => expectValid(release, "checkout", checkout(release, changes))).toThrow(fault);
    });

    test("holds discounts to the release's sign", () => {
      const discount = JANUARY.includes(release) ? -100 : 100;
      const changes = { totals: totals({ subtotal: 500, discount, total: 400 }) };
      expect(() => expectValid(release, "checkout", checkout(release, changes))).toThrow("$.totals[1].amount");
    });

    test("checks profiles and their capabilities' configs", () => {
      const platform = (config: object) => (): void =>
        expectValid(release, "platform_profile", profile(release, { "shopping.order": config }));
      expect(() => expectValid(release, "profile", profile(release))).not.toThrow();
      expect(() => expectValid(release, "profile", { ucp: { version: release } })).toThrow("'services'");
      expect(platform({ webhook_url: URL })).not.toThrow();
      expect(platform({ webhook: URL })).toThrow("'webhook_url'");
    });

    test("takes only the release's own error body", () => {
      const january = { status: "requires_escalation", messages: [problem()] };
      const later = { ucp: { version: release, status: "error" }, messages: [problem()] };
      const [own, other] = JANUARY.includes(release) ? [january, later] : [later, january];
      expect(() => expectValid(release, "error", own)).not.toThrow();
      expect(() => expectValid(release, "error", other)).toThrow("Not a valid error");
    });

    test("checks the checkout in an embedded message", () => {
      const send = (method: string, changes?: object) => (): void =>
        expectValidRpc(release, method, { params: { checkout: checkout(release, changes) } });
      expect(send("ec.start")).not.toThrow();
      expect(send("ec.fulfillment.change")).not.toThrow();
      expect(send("ec.start", { status: "open" })).toThrow("status");
    });
  });

  describe.each(LATER)("%s", (release) => {
    const price = { amount: 500, currency: "USD" };
    const named = { id: "a", title: "A", description: { plain: "A" } };
    const product = { ...named, price_range: { min: price, max: price }, variants: [{ ...named, price }] };

    test("checks each catalog reply by its own schema", () => {
      const lookup = ucp(release, "shopping.catalog.lookup");
      const search = ucp(release, "shopping.catalog.search");
      expect(() => expectValid(release, "search", { ucp: search, products: [product] })).not.toThrow();
      expect(() => expectValid(release, "product", { ucp: lookup, product })).not.toThrow();
      expect(() => expectValid(release, "lookup", { ucp: lookup, products: [product] })).toThrow("'inputs'");
    });

    test("rejects a cart that lists checkout", () => {
      const cart = (...names: string[]): object => checkout(release, { ucp: ucp(release, "shopping.cart", ...names) });
      expect(() => expectValid(release, "cart", cart())).not.toThrow();
      expect(() => expectValid(release, "cart", cart("shopping.checkout"))).toThrow("does not extend");
    });
  });

  test("rejects a payment action without its config", () => {
    const actions = { "dev.ucp.common.payment.three_ds_challenge": [{ id: "a" }] };
    expect(() => expectValid("2026-08-25", "checkout", checkout("2026-08-25", { actions }))).toThrow("'config'");
  });

  test("checks embedded methods, params and results", () => {
    const release = "2026-04-08";
    const result = { ucp: { version: release, status: "success" } };
    expect(() => expectValidRpc(release, "ec.ready", { params: { delegate: [] }, result })).not.toThrow();
    expect(() => expectValidRpc(release, "ec.ready", { params: {} })).toThrow("params.delegate is required");
    expect(() => expectValidRpc(release, "ec.ready", { result: {} })).toThrow("'ucp'");
    expect(() => expectValidRpc(release, "ec.begin", {})).toThrow("no such method");
  });
});
