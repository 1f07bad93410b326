// Mutated requests never meet a 500, nor a 503, which is how a query that the database refuses would show.
import { describe, expect, test } from "vitest";
import { EVERY_BINDING, isJanuary, type Agent, type Json, type OperationName } from "../support/agent";
import { HOSTILE_TEXT, mutations } from "../support/mutate";
import { useServer } from "../support/server";
import { ADDRESS, BUYER, createCart, details, lines, paymentBody, purchase, readyCheckout } from "../support/shopping";

const server = useServer();
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const RUNS = Number(process.env.FUZZ_RUNS ?? 20);
const JSON_TYPE = { "Content-Type": "application/json" };
const isWellFormed = (text: string) => !/\p{Cs}/u.test(text);
const inUrl = (text: string) => (isWellFormed(text) ? encodeURIComponent(text) : "%ED%A0%80");

async function expectAnswered(url: string, init?: RequestInit) {
  const response = await fetch(url, { redirect: "manual", ...init });
  const text = await response.text();
  expect(response.status, `${init?.method} ${url} ${String(init?.body).slice(0, 2000)}\n${text}`).toBeLessThan(500);
}

async function validCalls(agent: Agent): Promise<[OperationName, string | undefined, object | undefined][]> {
  const checkout = await readyCheckout(agent);
  const context = { address_country: "US", currency: "USD", intent: "gift", eligibility: ["com.example.store_card"] };
  const basket = {
    line_items: [{ id: "li_1", item: { id: "item_123" }, quantity: 1 }, ...lines({ item_pickup_only: 1 })],
    buyer: { ...BUYER, full_name: "J D", consent: {} },
    context,
    attribution: { source: "test" },
    discounts: { codes: ["10OFF"] },
  };
  const instrument = {
    id: "c",
    handler_id: "gpay_1234",
    type: "card",
    billing_address: ADDRESS,
    display: { brand: "visa", last_digits: "1" },
  };
  const whole = { ...details(checkout), ...basket, currency: "USD", payment: { instruments: [instrument] } };
  const calls: Awaited<ReturnType<typeof validCalls>> = [
    ["create_checkout", undefined, whole],
    ["complete_checkout", (await readyCheckout(agent)).id, paymentBody(agent, "fail_token")],
    ["update_checkout", checkout.id, whole],
    ["get_checkout", checkout.id, undefined],
    ["cancel_checkout", checkout.id, undefined],
  ];
  if (isJanuary(agent.release)) return calls;
  const { id } = await createCart(agent);
  const filters = { categories: ["Clothing"], price: { min: 1, max: 9000 } };
  return [
    ...calls,
    ["create_cart", undefined, basket],
    ["update_cart", id, basket],
    ["create_checkout", undefined, { cart_id: id, line_items: [] }],
    ["get_cart", id, undefined],
    ["cancel_cart", id, undefined],
    ["get_order", (await purchase(agent)).order.id, undefined],
    [
      "search_catalog",
      undefined,
      { query: "shirt", context, filters, pagination: { limit: 2, cursor: "b2Zmc2V0IDA" } },
    ],
    ["lookup_catalog", undefined, { ids: ["item_123", "prod_hoodie"], context, filters }],
    [
      "get_product",
      undefined,
      { id: "prod_hoodie", selected: [{ name: "Size", label: "M" }], preferences: ["Size"], context },
    ],
  ];
}

describe.each(EVERY_BINDING.map((binding, index) => ({ ...binding, seed: SEED * 100 + index })))(
  "$release over $transport",
  (binding) => {
    test("every operation answers a mutated request validly, and the dashboard can show what came of it", async () => {
      const store = await server.store();
      const agent = store.agent(binding);
      for (const [operation, id, body] of await validCalls(agent)) {
        for (const sent of mutations({ id, body }, body ? RUNS : 4, binding.seed)) {
          const mutated = typeof sent?.id === "string" && isWellFormed(sent.id) ? sent.id : id;
          const reply = await agent.call(operation, { id: mutated, body: body && sent?.body });
          expect(reply.status, `${operation} ${JSON.stringify(sent)}`).toBeLessThan(500);
        }
      }
      for (const page of ["carts", "checkouts", "orders", "requests", "requests/har", "report", "stats"]) {
        expect([page, (await store.control("GET", `/${page}`)).status]).toEqual([page, 200]);
      }
    });
  },
);

test("the JSON-RPC envelope and the headers are parsed safely", async () => {
  const store = await server.store();
  for (const release of ["2026-08-25", "2026-01-11"]) {
    const { url, ...init } = store
      .agent({ release, transport: "mcp" })
      .request("create_checkout", { body: { line_items: [] } });
    const clientInfo = { name: "n", version: "1" };
    const initialize = {
      jsonrpc: "2.0",
      id: 1,
      method: "initialize",
      params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo },
    };
    for (const message of [JSON.parse(init.body!), initialize].flatMap((valid) => mutations(valid, 3 * RUNS, SEED))) {
      await expectAnswered(url, { ...init, body: JSON.stringify(message) });
    }
  }
  await store.control("PATCH", "", { settings: { auth: "signature" } });
  const { url, headers, ...init } = store.agent().request("create_cart", { body: { line_items: lines() } });
  const signed = {
    ...headers,
    "Signature-Input": 'a=("@method");keyid="k"',
    Signature: "a=:AAAA:",
    "Content-Digest": "sha-256=:AA==:",
  };
  for (const name of [...Object.keys(signed), "Authorization", "X-API-Key", "X-Sandbox"]) {
    for (const value of [
      "",
      '"',
      "a=(",
      "a=:!:",
      "a=1;b",
      "\xff\xfe",
      "%00",
      'profile="http://[::1"',
      "x".repeat(4000),
    ]) {
      await expectAnswered(url, { ...init, headers: { ...signed, [name]: value } });
    }
  }
  expect((await store.control("GET", "/report")).status).toBe(200);
});

test("every path and query parameter of the control API takes hostile text", async () => {
  const { name } = await server.store();
  const { paths }: Json = await (await fetch(`${server.url}/api/openapi.json`)).json();
  const texts = ["\0", "\ud800", "%", "9".repeat(30), "__proto__"].map(inUrl);
  for (const [template, methods] of Object.entries<Json>(paths)) {
    if (template.endsWith("/events")) continue;
    const path = template.replace("{name}", name);
    for (const [method, { parameters = [] }] of Object.entries<Json>(methods)) {
      const queries = method === "get" ? parameters.filter((it: Json) => it.in === "query") : [];
      for (const text of texts) {
        const init = { method: method.toUpperCase() };
        if (path.includes("{")) await expectAnswered(server.url + path.replace(/\{\w+\}/g, text), init);
        else for (const query of queries) await expectAnswered(`${server.url}${path}?${query.name}=${text}`, init);
      }
    }
  }
});

test("the control API, the storefront, permalinks and OAuth answer mutated input", async () => {
  const store = await server.store();
  const agent = store.agent();
  const [cart, checkout, { order }] = [await createCart(agent), await readyCheckout(agent), await purchase(agent)];
  const api = `${server.url}/api/sandboxes/${store.name}`;
  const variant = { id: "item_new", title: "New", price: 100, stock: 1, options: { Size: "M" }, prices: { EUR: 90 } };
  const calls: [string, string, object][] = [
    ["POST", `${server.url}/api/sandboxes`, { name: "fuzz", settings: { cart_ttl_seconds: 5, api_keys: ["k"] } }],
    ["POST", `${api}/products`, { id: "prod_new", title: "New", tags: ["a"], image: "/a.svg", variants: [variant] }],
    ["PATCH", `${api}/items/item_456`, { stock: 1, price: 1, title: "T" }],
    ["POST", `${api}/discounts`, { code: "NEW", title: "New", type: "percent", value: 5, applies_to: ["item_123"] }],
    ["POST", `${api}/orders/${order.id}/refund`, { amount: 1, reason: "r" }],
    [
      "POST",
      `${api}/orders/${order.id}/ship`,
      { line_items: [{ id: "li_1", quantity: 1 }], carrier: "c", tracking_number: "t" },
    ],
    ["POST", `${store.url}/api/store/cart/items`, { item_id: "item_123", quantity: 1 }],
    ["POST", `${store.url}/api/store/checkouts/${checkout.id}/approve`, { note: "n" }],
    ["POST", `${store.url}/oauth/register`, { client_name: "c", redirect_uris: ["http://127.0.0.1/cb"] }],
    [
      "POST",
      `${api}/scenarios`,
      { type: "custom_message", code: "c", content: "c", path: "$.id", resource_id: cart.id, times: 2, skip: 1 },
    ],
    ["POST", `${api}/clock`, { advance_seconds: 1 }],
  ];
  for (const [method, url, valid] of calls) {
    for (const body of mutations(valid, RUNS, SEED))
      await expectAnswered(url, { method, headers: JSON_TYPE, body: JSON.stringify(body) });
  }
  for (const text of HOSTILE_TEXT.map(inUrl)) {
    const paths = [
      `buy/${text}:1`,
      `buy/item_123:1?continue_to=${text}`,
      `api/store/products?q=${text}`,
      `api/store/carts/${text}`,
    ];
    for (const path of [...paths, `oauth/authorize?client_id=${text}`]) await expectAnswered(`${store.url}/${path}`);
    await expectAnswered(`${server.url}/s/${text}/.well-known/ucp`);
    await expectAnswered(`${store.url}/oauth/token`, {
      method: "POST",
      body: new URLSearchParams(`grant_type=refresh_token&client_id=${text}&refresh_token=${text}`),
    });
  }
  expect(
    (await agent.call("search_catalog", { body: { filters: { price: { min: 0 } }, pagination: { limit: 50 } } }))
      .status,
  ).toBe(200);
});
