import { describe, expect, test } from "vitest";
import { Agent, EVERY_BINDING, RELEASES, type Json } from "../support/agent";
import { rawRequest } from "../support/raw-http";
import { useServer } from "../support/server";
import { lines } from "../support/shopping";

const server = useServer();
const line = (more: object) => ({ line_items: [{ item: { id: "item_123" }, quantity: 1, ...more }] });
const nested = (depth: number): string => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}`;

describe.each(EVERY_BINDING)("$release over $transport", (binding) => {
  test("a wrong value is refused by name", async () => {
    const agent = new Agent(server.url, binding);
    const cases: [object, string][] = [
      [{}, "line_items"],
      [{ line_items: "x" }, "line_items"],
      [{ line_items: Array(101).fill(lines()[0]) }, "line_items"],
      [{ line_items: [...line({ id: "a" }).line_items, ...line({ id: "a" }).line_items] }, "line_items[1].id"],
      ...[0, -1, 1.5, "2", null, 10_000, 1e30].map((quantity): [object, string] => [
        line({ quantity }),
        "line_items[0].quantity",
      ]),
      [line({ item: {} }), "line_items[0].item.id"],
      [{ ...line({}), buyer: { email: 5 } }, "buyer.email"],
      [{ ...line({}), buyer: { first_name: "x".repeat(4097) } }, "buyer.first_name"],
      [{ ...line({}), discounts: { codes: "10OFF" } }, "discounts.codes"],
      [{ ...line({}), fulfillment: { methods: [{ groups: {} }] } }, "fulfillment.methods[0].groups"],
    ];
    for (const [body, field] of cases) {
      const reply = await agent.call("create_checkout", { body });
      expect(reply.body).toMatchObject({ code: "invalid_request", content: expect.stringContaining(field) });
      expect(reply.rpc?.error.code ?? reply.status).toBe(binding.transport === "mcp" ? -32602 : 400);
    }
  });

  test("a body that is not JSON, too deep or too large is refused", async () => {
    const { url, ...init } = new Agent(server.url, binding).request("create_checkout", { body: {} });
    const answer = async (body: BodyInit) => {
      const response = await fetch(url, { ...init, body });
      const json: Json = await response.json();
      return [response.status, (json.error?.data ?? json).code];
    };
    expect(await answer('{"line_items": [')).toEqual([400, "invalid_json"]);
    expect(await answer(new Uint8Array([0x7b, 0xff, 0x7d]))).toEqual([400, "invalid_json"]);
    expect(await answer(nested(33))).toEqual([400, "invalid_json"]);
    expect(await answer("[".repeat(200_000) + "]".repeat(200_000))).toEqual([400, "invalid_json"]);
    expect(await answer(" ".repeat(1024 * 1024 + 1))).toEqual([413, "payload_too_large"]);
  });
});

test("a chunked body is read, and held to the same limit", async () => {
  const { url, headers, body } = new Agent(server.url).request("create_cart", { body: line({}) });
  const send = (text?: string) =>
    rawRequest(url, { method: "POST", headers: { ...headers, "Transfer-Encoding": "chunked" }, body: text });
  expect((await send(body)).status).toBe(201);
  expect((await send(" ".repeat(1024 * 1024 + 1))).status).toBe(413);
});

test.each(RELEASES)("in %s an unknown path or a wrong method gets JSON", async (release) => {
  const base = `${server.url}/ucp/${release}`;
  for (const path of ["", "/", "/nope", "/checkout-sessions/a/b/c", "/checkout-sessions/%E0%A4/x"]) {
    const response = await fetch(base + path);
    expect([path, response.status, ((await response.json()) as Json).code]).toEqual([path, 404, "not_found"]);
  }
  const wrong = await fetch(`${base}/checkout-sessions/chk_1`, { method: "DELETE" });
  expect([wrong.status, wrong.headers.get("allow"), ((await wrong.json()) as Json).code]).toEqual([
    405,
    "GET, PUT",
    "method_not_allowed",
  ]);
});

test("an unknown release, sandbox or well-known path gets JSON", async () => {
  for (const path of [
    "/ucp",
    "/ucp/v1/carts",
    "/.well-known/ucp/2020-01-01",
    "/.well-known/x",
    "/s/nope/.well-known/ucp",
    "/agents/x/y",
  ]) {
    const response = await fetch(server.url + path);
    expect([path, response.status, ((await response.json()) as Json).code]).toEqual([path, 404, "not_found"]);
  }
});

test("January has no cart, catalog or order to get", async () => {
  const agent = new Agent(server.url, { release: "2026-01-23" });
  for (const operation of ["create_cart", "search_catalog", "get_order"] as const) {
    const { status, body } = await agent.call(operation, { id: "x" });
    expect([status, body.content]).toEqual([404, `Release 2026-01-23 has no ${operation}.`]);
  }
});
