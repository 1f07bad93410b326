import { describe, expect, it } from "vitest";
import { rawRequest } from "../support/raw-http";
import { useServer } from "../support/server";
import { cartRequest, send } from "../support/wire";

const PUBLIC = "https://shop.example";
const local = useServer({ pages: true });
const exposed = useServer({ pages: true, publicUrl: PUBLIC });
const locked = useServer({ adminToken: "given-token" });

type Fields = Record<string, string>;

/** The distinct statuses of every operation in the OpenAPI document. */
async function walk(url: string, headers: Fields): Promise<number[]> {
  const { paths } = (await (await fetch(`${local.url}/api/openapi.json`)).json()) as { paths: Record<string, object> };
  const routes = Object.entries({ ...paths, "/api/openapi.json": { get: {} } }).flatMap(([path, item]) =>
    Object.keys(item).map((method) => ({ method: method.toUpperCase(), path: path.replace(/\{\w+\}/g, "default") })),
  );
  expect(routes.length).toBeGreaterThan(40);
  const statuses = new Set<number>();
  for (const { method, path } of routes) statuses.add((await rawRequest(url + path, { method, headers })).status);
  return [...statuses];
}

const statusOf = async (url: string, headers: Fields = {}) =>
  (await rawRequest(`${url}/api/sandboxes`, { headers })).status;

describe("every control route", () => {
  it("is refused without the token on an exposed server, under any prefix", async () => {
    expect(await walk(exposed.url, {})).toEqual([401]);
    expect(await walk(`${exposed.url}/s/default`, { authorization: "Bearer wrong" })).toEqual([401]);
    expect(await statusOf(exposed.url, { authorization: `Bearer ${exposed.adminToken}` })).toBe(200);
  });

  it("is refused on loopback once a token is given", async () => {
    expect(await walk(locked.url, {})).toEqual([401]);
    expect(await statusOf(locked.url, { authorization: "Bearer given-token" })).toBe(200);
  });

  it("is refused to a page of another origin", async () => {
    expect(await walk(local.url, { origin: "https://elsewhere.example" })).toEqual([403]);
  });
});

it.each<[Fields, number]>([
  [{}, 200],
  [{ host: "a.localhost", origin: "http://a.localhost" }, 200],
  [{ origin: "http://127.0.0.1:1" }, 403],
  [{ origin: "null" }, 403],
  [{ "sec-fetch-site": "cross-site", "sec-fetch-dest": "image" }, 403],
  [{ host: "rebound.example", "sec-fetch-site": "same-origin" }, 401],
  [{ host: "localhost.example" }, 401],
  [{ "x-forwarded-for": "127.0.0.1" }, 401],
  [{ forwarded: "for=127.0.0.1" }, 401],
])("answers %j on loopback with %i, and takes the printed token", async (headers, status) => {
  expect(await statusOf(local.url, headers)).toBe(status);
  expect(await statusOf(local.url, { ...headers, authorization: `Bearer ${local.adminToken}` })).toBe(200);
});

it("leaves the protocol open on an exposed server", async () => {
  expect((await send(cartRequest(exposed.url, "rest"))).outcome).toBe("ok");
  expect((await fetch(`${exposed.url}/.well-known/oauth-authorization-server`)).status).toBe(200);
});

describe("signing in", () => {
  const signIn = (form: Fields, headers: Fields = {}) =>
    fetch(`${exposed.url}/admin/login`, {
      method: "POST",
      body: new URLSearchParams(form),
      headers,
      redirect: "manual",
    });

  it.each(["/admin", "/admin/carts?q=1", "/s/default/admin", "/%61dmin"])("comes before %s", async (path) => {
    const { status, headers } = await rawRequest(exposed.url + path);
    expect([status, headers.location]).toEqual([303, expect.stringMatching(/^\/admin\/login\?next=/)]);
  });

  it("sets a cookie that hides the token, and that another origin cannot use", async () => {
    const reply = await signIn({ token: exposed.adminToken, next: "//elsewhere.example/admin" });
    const setCookie = reply.headers.get("set-cookie") ?? "";
    expect(reply.headers.get("location")).toBe("/admin");
    expect(setCookie).toMatch(/HttpOnly; Secure; SameSite=Lax/);
    expect(setCookie).not.toContain(exposed.adminToken);

    const [cookie = ""] = setCookie.split(";");
    expect(await statusOf(exposed.url, { cookie, origin: PUBLIC })).toBe(200);
    expect(await statusOf(exposed.url, { cookie, origin: "https://elsewhere.example" })).toBe(403);
    expect(await statusOf(exposed.url, { cookie: cookie.replace("=", "=9") })).toBe(401);
  });

  it("sets none for a wrong token or a foreign form", async () => {
    const foreign = await signIn({ token: exposed.adminToken }, { origin: "https://elsewhere.example" });
    for (const reply of [await signIn({ token: "wrong" }), foreign])
      expect(reply.headers.has("set-cookie")).toBe(false);
  });
});

describe("a forged Host or forwarding header", () => {
  const FORGED = { host: "forged.example", "x-forwarded-host": "forged.example", forwarded: "host=forged.example" };

  it("changes no URL under --public-url", async () => {
    const cart = await send(cartRequest(exposed.url, "rest"), { headers: FORGED });
    const documents = ["ucp", "oauth-authorization-server"].map((name) =>
      rawRequest(`${exposed.url}/.well-known/${name}`, { headers: FORGED }),
    );
    for (const { text } of [cart, ...(await Promise.all(documents))]) {
      expect(text).toContain(`"${PUBLIC}/`);
      expect(text).not.toContain("forged");
    }
  });

  it("otherwise changes none that another client receives", async () => {
    const store = await local.store();
    const request = cartRequest(store.url, "rest");
    await rawRequest(`${store.url}/.well-known/ucp`, { headers: FORGED });
    const { id } = JSON.parse((await send(request, { headers: FORGED })).text);
    const profile = await rawRequest(`${store.url}/.well-known/ucp`);
    const cart = await send({ ...request, method: "GET", url: `${request.url}/${id}`, body: "" });
    const listed = { text: JSON.stringify((await store.control("GET", "/carts")).body) };
    for (const { text } of [profile, cart, listed]) {
      expect(text).toContain(`"${store.url}/`);
      expect(text).not.toContain("forged");
    }
  });
});
