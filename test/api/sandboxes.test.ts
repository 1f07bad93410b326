import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { Agent, RELEASES, TRANSPORTS } from "../support/agent";
import { openShop, problemOf } from "../support/control";
import { rawRequest } from "../support/raw-http";
import { useServer } from "../support/server";
import { codesOf, createCart, createCheckout, lines, pay, purchase, readyCheckout } from "../support/shopping";
import { cartRequest, send } from "../support/wire";

const server = useServer();
const [LATEST] = RELEASES;
const profileAt = async (url: string) => (await (await fetch(url)).json()).ucp;

describe("the life of a sandbox", () => {
  test("it is created, configured and deleted", async () => {
    const store = await server.client.createSandbox({ name: "life-1", settings: { strict: true } });
    expect(store).toMatchObject({ url: `${server.url}/s/life-1`, settings: { strict: true, release: LATEST } });

    const { settings } = await store.configure({ cart_ttl_seconds: 60 });
    expect(settings).toEqual({ ...store.settings, cart_ttl_seconds: 60 });
    expect((await store.get()).settings).toEqual(settings);

    await store.delete();
    expect(await problemOf(store.get())).toMatchObject({ status: 404, code: "unknown_sandbox" });
    expect((await fetch(store.endpoints.profile)).status).toBe(404);
  });

  test("of several that want one name, one gets it", async () => {
    const tries = await Promise.allSettled(
      Array.from({ length: 8 }, () => server.client.createSandbox({ name: "twin" })),
    );
    const outcomes = tries.map((attempt) => (attempt.status === "fulfilled" ? "created" : attempt.reason.code));
    expect(outcomes.sort()).toEqual(["created", ...Array(7).fill("name_taken")]);
  });

  test.each(["", "Upper", "a_b", "a.b", "a/b", "-a", "a-", "é", "xn--a", "a\n", "a".repeat(64)])(
    "%j cannot be a host label, so it is no name",
    async (name) => {
      expect((await problemOf(server.client.createSandbox({ name }))).errors).toMatchObject([{ field: "name" }]);
    },
  );

  test("the list is searched and paged, newest first", async () => {
    for (const name of ["page-a", "page-b", "page-c"]) await server.client.createSandbox({ name });
    const first = await server.client.listSandboxes({ q: "PAGE-", limit: 2 });
    const second = await server.client.listSandboxes({ q: "page-", limit: 2, cursor: first.next_cursor ?? "" });
    expect([...first.data, ...second.data].map(({ name }) => name)).toEqual(["page-c", "page-b", "page-a"]);
    expect([first.total, second.next_cursor]).toEqual([3, null]);
  });

  test("the default one cannot be deleted", async () => {
    expect(await problemOf(server.client.sandbox().delete())).toMatchObject({ status: 409, code: "default_sandbox" });
  });

  test("concurrent changes are all kept", async () => {
    const { store } = await openShop(server);
    const jumps = Array.from({ length: 10 }, () => store.advanceClock(1));
    await Promise.all([store.configure({ strict: true }), store.configure({ journal_limit: 5 }), ...jumps]);
    expect(await store.get()).toMatchObject({ settings: { strict: true, journal_limit: 5 }, clock_offset_ms: 10_000 });
  });

  test("an idle one expires in real time, and the default one never does", async () => {
    const home = server.client.sandbox();
    await home.configure({ idle_ttl_seconds: 1 });
    const { store: idle } = await openShop(server, {}, { idle_ttl_seconds: 1 });
    const { store: patient } = await openShop(server, {}, { idle_ttl_seconds: 3600 });
    await patient.advanceClock(7200);

    // Asking is a use, so this is the one wait that cannot be a poll.
    await sleep(1500);

    expect(await problemOf(idle.get())).toMatchObject({ code: "unknown_sandbox" });
    expect([(await patient.get()).name, (await home.get()).name]).toEqual([patient.name, "default"]);
  });
});

describe.each(TRANSPORTS)("addressing over %s", (transport) => {
  test.each(["prefix", "header", "host"])("by %s reaches the sandbox, and its URLs lead back", async (way) => {
    const { store } = await openShop(server);
    const host = `${store.name}.localhost:${new URL(server.url).port}`;
    const headers = { prefix: {}, header: { "x-sandbox": store.name }, host: { host } }[way];
    const entry = way === "prefix" ? store.url : server.url;
    const base = way === "host" ? `http://${host}` : store.url;

    const profile = JSON.parse((await rawRequest(`${entry}/.well-known/ucp`, { headers })).text);
    const reply = JSON.parse((await send(cartRequest(entry, transport), { headers })).text);
    const cart = reply.result?.structuredContent ?? reply;

    expect(profile.ucp.services["dev.ucp.shopping"][0].endpoint).toBe(`${base}/ucp/${LATEST}`);
    expect(cart.continue_url).toBe(`${base}/cart/${cart.id}`);
    expect(await store.carts.list()).toMatchObject({ data: [{ id: cart.id }] });
    expect((await server.client.sandbox().carts.list()).total).toBe(0);
    const control = await rawRequest(`${entry}/api/sandboxes/${store.name}/carts/${cart.id}`, { headers });
    expect(JSON.parse(control.text).id).toBe(cart.id);
    // The host that an agent named does not reach the admin.
    expect((await store.carts.get(cart.id)).wire.continue_url).toBe(`${store.url}/cart/${cart.id}`);
  });

  test("an unknown sandbox is an error, never the default one", async () => {
    const reply = await send(cartRequest(server.url, transport), { headers: { "x-sandbox": "nowhere" } });
    expect(reply.outcome).toBe("404 not_found");
  });
});

describe("settings", () => {
  test.each(RELEASES)("release %s is at the root and in the endpoints", async (release) => {
    const { store } = await openShop(server, {}, { release });
    expect((await profileAt(store.endpoints.profile)).version).toBe(release);
    expect(store.endpoints.mcp).toBe(`${store.url}/ucp/${release}/mcp`);
  });

  test("each release lists the capabilities that its profile has", async () => {
    const { store } = await openShop(server);
    for (const { profile, capabilities } of store.releases) {
      const listed = (await profileAt(profile)).capabilities;
      expect(Array.isArray(listed) ? listed.map(({ name }) => name) : Object.keys(listed)).toEqual(capabilities);
    }
  });

  test.each(TRANSPORTS)("a store with no cart neither lists nor serves one over %s", async (transport) => {
    const { store, agent } = await openShop(server, { transport }, { capabilities: ["dev.ucp.shopping.checkout"] });
    expect(Object.keys((await profileAt(store.endpoints.profile)).capabilities)).toEqual(["dev.ucp.shopping.checkout"]);
    expect(codesOf(await createCart(agent))).toEqual(["capabilities_incompatible"]);
    expect(await createCheckout(agent)).toHaveProperty("id");
  });

  test.each(TRANSPORTS)("a store with only %s lists and serves no other", async (only) => {
    const { store } = await openShop(server, {}, { transports: [only] });
    expect((await profileAt(store.endpoints.profile)).services["dev.ucp.shopping"]).toMatchObject([
      { transport: only },
    ]);
    for (const transport of TRANSPORTS) {
      expect((await send(cartRequest(store.url, transport))).outcome).toBe(transport === only ? "ok" : "404 not_found");
    }
  });

  test("the rate limit is shared by the transports, and its window follows the clock", async () => {
    const { store } = await openShop(server, {}, { rate_limit: { requests: 3, window_seconds: 600 } });
    const burst = await Promise.all(
      [...TRANSPORTS, ...TRANSPORTS, ...TRANSPORTS].map((transport) => send(cartRequest(store.url, transport))),
    );
    const refused = burst.filter(({ outcome }) => outcome === "429 rate_limited");
    expect([refused.length, (await store.carts.list()).total]).toEqual([3, 3]);

    await store.advanceClock(Number(refused[0]?.headers["retry-after"]));
    expect((await send(cartRequest(store.url, "rest"))).outcome).toBe("ok");
  });
});

describe("the clock", () => {
  test("ends carts and checkouts at their own lifetimes", async () => {
    const { store, agent } = await openShop(server, {}, { cart_ttl_seconds: 1000, checkout_ttl_seconds: 2000 });
    const [cart, checkout] = [await createCart(agent), await createCheckout(agent)];
    const states = async () => [
      codesOf((await agent.call("get_cart", { id: cart.id })).body)[0] ?? "open",
      (await agent.call("get_checkout", { id: checkout.id })).body.status,
    ];

    await store.advanceClock(900);
    expect(await states()).toEqual(["open", "incomplete"]);
    await store.advanceClock(100);
    expect(await states()).toEqual(["not_found", "incomplete"]);
    const { now } = await store.advanceClock(1000);
    expect(await states()).toEqual(["not_found", "canceled"]);
    expect(Date.parse((await createCart(agent)).expires_at)).toBeGreaterThanOrEqual(Date.parse(now) + 1000_000);
  });

  test("forgets an idempotency key after 24 hours", async () => {
    const { store, agent } = await openShop(server);
    const create = async () => (await agent.call("create_cart", { body: { line_items: lines() }, key: "k" })).body.id;
    const first = await create();
    await store.advanceClock(23 * 3600);
    expect(await create()).toBe(first);
    await store.advanceClock(3600);
    const second = await create();
    expect(second).not.toBe(first);
    expect(await create()).toBe(second);
  });

  test("settles a slow completion and releases a late webhook, with nobody asking", async () => {
    const { store, agent } = await openShop(server);
    await store.arm({ type: "slow_completion", delay_ms: 600_000 });
    await store.arm({ type: "webhook_late", delay_ms: 600_000 });
    await pay(agent, await readyCheckout(agent));

    await store.advanceClock(600);
    expect((await store.emails()).total).toBe(1);
    await expect.poll(() => store.webhooks.list(), { timeout: 20_000 }).toMatchObject({ data: [{ status: "held" }] });
    await store.advanceClock(600);
    await expect.poll(() => store.inbox(), { timeout: 20_000 }).toMatchObject({ total: 1 });
  });

  test("goes neither back nor beyond a century, where the store still works", async () => {
    const { store } = await openShop(server);
    const year = 365 * 86_400;
    await store.advanceClock(99 * year);
    for (const seconds of [-1, 2 * year]) {
      expect((await problemOf(store.advanceClock(seconds))).errors).toMatchObject([{ field: "advance_seconds" }]);
    }
    expect((await store.get()).clock_offset_ms).toBe(99 * year * 1000);
    expect((await purchase(new Agent(store.url))).status).toBe("completed");
  });
});
