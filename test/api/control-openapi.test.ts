import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020";
import { beforeAll, expect, test } from "vitest";
import type { Json } from "../support/agent";
import { openShop } from "../support/control";
import { useServer } from "../support/server";
import { createCart, createCheckout, purchase } from "../support/shopping";

const server = useServer({ adminToken: "a-token-for-tests" });
const ajv = new Ajv2020({ strict: false, validateFormats: false });
const BOX = "/api/sandboxes/{name}";

let document: Json;
let operations: { method: string; path: string; operation: Json }[];

function send(method: string, path: string, body?: string) {
  return fetch(server.url + path, { method, body, headers: { authorization: `Bearer ${server.adminToken}` } });
}

beforeAll(async () => {
  document = await (await send("GET", "/api/openapi.json")).json();
  operations = Object.entries<Json>(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ method: method.toUpperCase(), path, operation })),
  );
});

/** The reply's status and media type are documented, and its JSON fits the schema, with no member left out of it. */
async function expectDocumented(method: string, path: string, reply: Response) {
  const { responses } = document.paths[path][method.toLowerCase()];
  const response = reply.ok ? responses[reply.status] : document.components.responses.Problem;
  expect(response, `${method} ${path} gave ${reply.status}`).toBeDefined();
  if (reply.status === 204) return;
  const { schema } = response.content[reply.headers.get("content-type")?.split(";")[0] ?? ""];
  if (!schema) return reply.body?.cancel();
  const validate = ajv.compile(schema);
  validate(await reply.json());
  expect(validate.errors, `${method} ${path}`).toBeNull();
}

/** A sandbox with a row of every kind, and a way to put their ids into a path. */
async function populate() {
  const { store, agent } = await openShop(server);
  const cart = await createCart(agent, { item_123: 2, item_sold_out: 1 }, { discounts: { codes: ["10OFF"] } });
  const checkout = await createCheckout(agent, {}, { cart_id: cart.id });
  const { order } = await purchase(agent, { item_123: 5 });
  const scenario = await store.arm({ type: "forbidden", times: null, operation: "get_order" });
  await agent.call("get_order", { id: order.id });
  await expect.poll(async () => (await store.inbox()).total, { timeout: 20_000 }).toBe(1);
  const ids: Record<string, string | undefined> = {
    sandboxes: store.name,
    carts: cart.id,
    checkouts: checkout.id,
    orders: order.id,
    scenarios: scenario.id,
    requests: (await store.requests.list()).data[0]?.id,
    webhooks: (await store.webhooks.list()).data[0]?.id,
    items: "item_123",
    products: "prod_hoodie",
  };
  const fill = (path: string) => path.replace(/([\w-]+)\/\{\w+\}/g, (_, kind) => `${kind}/${ids[kind] ?? "unknown"}`);
  return { store, fill };
}

test("the document is valid OpenAPI 3.1, with an id of its own for each operation", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
  const ids = operations.map(({ operation }) => operation.operationId);
  expect(ids.filter((id, index) => ids.indexOf(id) !== index)).toEqual([]);
});

test("every read matches its schema", async () => {
  const { fill } = await populate();
  for (const { method, path } of operations.filter(({ method }) => method === "GET")) {
    const reply = await send(method, fill(path));
    expect(reply.status, path).toBe(fill(path).includes("/unknown") ? 404 : 200);
    await expectDocumented(method, path, reply);
  }
});

test("writes match their schemas, both ways", async () => {
  const { fill } = await populate();
  const one = { line_items: [{ id: "li_1", quantity: 1 }] };
  const writes: [string, string, object?][] = [
    ["POST", "/api/sandboxes", { settings: { rate_limit: { requests: 1, window_seconds: 1 } } }],
    ["PATCH", BOX, { settings: { api_keys: ["key", { key: "other", name: "CI" }] } }],
    ["POST", `${BOX}/clock`, { advance_seconds: 0.5 }],
    ["PATCH", `${BOX}/items/{id}`, { stock: 7, price: 100 }],
    ["POST", `${BOX}/scenarios`, { type: "price_change", item_id: "item_123", percent: 5, times: null }],
    ["POST", `${BOX}/checkouts/{id}/escalate`, { reason: "buyer_input" }],
    ["POST", `${BOX}/checkouts/{id}/expire`],
    ["POST", `${BOX}/carts/{id}/expire`],
    ...["ship", "deliver", "return", "refund", "cancel"].map((action): [string, string, object] => [
      "POST",
      `${BOX}/orders/{id}/${action}`,
      one,
    ]),
    ["POST", `${BOX}/webhooks/{id}/resend`],
    ["DELETE", `${BOX}/scenarios/{id}`],
    ["POST", `${BOX}/reset`],
    ["DELETE", BOX],
  ];
  for (const [method, path, body] of writes) {
    const { requestBody } = document.paths[path][method.toLowerCase()];
    if (body) expect(ajv.validate(requestBody.content["application/json"].schema, body), path).toBe(true);
    const reply = await send(method, fill(path), JSON.stringify(body));
    expect(reply.ok, path).toBe(true);
    await expectDocumented(method, path, reply);
  }
});

test("every route needs the admin token", async () => {
  for (const { method, path } of [...operations, { method: "GET", path: "/api/openapi.json" }]) {
    const reply = await fetch(server.url + path.replace(/\{\w+\}/g, "default"), { method });
    const seen = [reply.status, reply.headers.get("www-authenticate"), (await reply.json()).code];
    expect(seen, path).toEqual([401, "Bearer", "admin_token_required"]);
  }
});

test("no odd id, query or field gets a server error", async () => {
  const { store, fill } = await populate();
  const ODD = "%00%F0%9F%92%A5%ED%A0%80%25'%22%5C%2F%";
  const expectNoFailure = async (method: string, target: string, body?: string) => {
    const reply = await send(method, target, body);
    await reply.body?.cancel();
    expect(reply.status, `${method} ${target} ${body}`).toBeLessThan(500);
  };
  for (const { method, path, operation } of operations) {
    if (path.includes("{")) await expectNoFailure(method, path.replace(/\{\w+\}/g, ODD));
    if (/\}.*\{/.test(path)) await expectNoFailure(method, path.replace("{name}", store.name).replace(/\{\w+\}/g, ODD));
    for (const { name } of operation.parameters.filter((parameter: Json) => parameter.in === "query")) {
      for (const value of [ODD, "9".repeat(20)]) await expectNoFailure(method, `${fill(path)}?${name}=${value}`);
    }
    const schema = operation.requestBody?.content["application/json"]?.schema;
    const fields = Object.keys((schema?.oneOf?.[0] ?? schema)?.properties ?? {});
    for (const field of fields) {
      for (const value of [null, 1e300, "\0\ud800"]) {
        const body = { type: schema.oneOf?.[0].properties.type?.const, [field]: value };
        await expectNoFailure(method, fill(path), JSON.stringify(body));
      }
    }
  }
});
