import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished } from "vitest";
import { createOutbound, MAX_REPLY_BYTES, type Outbound, type OutboundOptions } from "./outbound";

const GET = { method: "GET", headers: {} };
let connections = 0;
let port: number;

const peer = createServer((request, response) => {
  if (request.url === "/moved") response.writeHead(302, { location: "/" }).end();
  else if (request.url === "/large") response.end("x".repeat(MAX_REPLY_BYTES + 1));
  else if (request.url === "/stalled") response.write("{");
  else request.pipe(response.setHeader("x-method", request.method ?? "").setHeader("x-name", "caf\xe9"));
}).on("connection", () => connections++);

/** Every name resolves to this test's own server. */
function outbound(options: Partial<OutboundOptions> = {}): Outbound {
  const lookup = async () => [{ address: "127.0.0.1", family: 4 }];
  const client = createOutbound({ offline: true, exposed: false, lookup, ...options });
  onTestFinished(client.close);
  return client;
}
const at = (path: string, origin = "http://127.0.0.1"): URL => new URL(`${origin}:${port}${path}`);

beforeAll(async () => {
  await once(peer.listen(0, "127.0.0.1"), "listening");
  port = (peer.address() as AddressInfo).port;
});
beforeEach(() => void (connections = 0));
afterAll(() => void peer.close());

it("posts to loopback, by address and by *.localhost", async () => {
  for (const origin of ["http://127.0.0.1", "http://agent.localhost"]) {
    const reply = await outbound().request(at("/", origin), { method: "POST", headers: {}, body: "héllo" });
    expect([reply.status, reply.headers.get("x-method"), reply.body]).toEqual([200, "POST", "héllo"]);
  }
});

it("returns a redirect without following it", async () => {
  expect((await outbound().request(at("/moved"), GET)).status).toBe(302);
});

it("limits size and time", async () => {
  await expect(outbound().request(at("/large"), GET)).rejects.toMatchObject({ reason: "too_large" });
  const hurried = { ...GET, timeoutMs: 50 };
  await expect(outbound().request(at("/stalled"), hurried)).rejects.toMatchObject({ reason: "unreachable" });
  const stuck = outbound({ offline: false, lookup: () => new Promise(() => {}) });
  await expect(stuck.request(at("/", "https://agent"), hurried)).rejects.toThrow("did not answer within 50 ms");
});

it("tells a name that does not resolve from a host that does not answer", async () => {
  const lookup = () => Promise.reject(Object.assign(new Error("no such name"), { code: "ENOTFOUND" }));
  const request = outbound({ offline: false, lookup }).request(at("/", "https://agent"), GET);
  await expect(request).rejects.toMatchObject({ reason: "unresolvable" });
});

it("says which hosts may be contacted", () => {
  const urls = ["https://platform.example", "https://agent", "http://a.localhost"].map((url) => new URL(url));
  expect(urls.map(outbound().mayContact)).toEqual([false, false, true]);
  expect(urls.map(outbound({ offline: false }).mayContact)).toEqual([false, true, true]);
});

it.each<[string, string, Partial<OutboundOptions>]>([
  ["another host when offline", "https://agent", {}],
  ["a reserved name", "https://platform.example", { offline: false }],
  ["plain HTTP beyond loopback", "http://agent", { offline: false }],
  ["credentials in the URL", "http://user:secret@127.0.0.1", {}],
  ["a loopback address when exposed", "http://127.0.0.1", { exposed: true }],
  ["that address in another spelling", "http://[::ffff:7f00:1]", { exposed: true }],
  ["a loopback name when exposed", "http://localhost", { exposed: true }],
  ["a name that resolves to loopback when exposed", "https://agent", { offline: false, exposed: true }],
])("refuses %s without dialling", async (_, origin, options) => {
  await expect(outbound(options).request(at("/", origin), GET)).rejects.toMatchObject({ reason: "refused" });
  expect(connections).toBe(0);
});

it("dials the address that it checked, with one lookup", async () => {
  let lookups = 0;
  const lookup = async () => (lookups++, [{ address: "127.0.0.1", family: 4 }]);
  const client = outbound({ offline: false, exposed: true, allowHosts: ["agent"], lookup });
  expect((await client.request(at("/", "http://agent"), GET)).status).toBe(200);
  expect([lookups, connections]).toEqual([1, 1]);
});
