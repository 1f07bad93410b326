import { describe, expect, test } from "vitest";
import { Agent, CART_BINDINGS } from "../support/agent";
import { hostPlatform } from "../support/platform";
import { useServer } from "../support/server";
import { codesOf, createCart, createCheckout, details, lines, totalOf, updateCheckout } from "../support/shopping";

const server = useServer();
const create = (agent: Agent, headers?: Record<string, string>) =>
  agent.call("create_checkout", { body: { line_items: lines() }, headers });

describe.each(CART_BINDINGS)("$release over $transport", (binding) => {
  test.each([
    ["unreachable", 424, "profile_unreachable"],
    ["redirect", 424, "profile_unreachable"],
    ["malformed", 422, "profile_malformed"],
    ["invalid", 422, "profile_malformed"],
    ["oversized", 422, "profile_malformed"],
    ["unsupported-version", 422, "version_unsupported"],
  ])("the %s profile gets %i %s", async (kind, status, code) => {
    const reply = await create(
      new Agent(server.url, { ...binding, profile: `${server.url}/agents/${binding.release}/${kind}.json` }),
    );
    expect([reply.status, reply.body.code, reply.body.continue_url]).toEqual([status, code, `${server.url}/`]);
    expect(reply.rpc?.error.code).toBe(binding.transport === "mcp" ? -32001 : undefined);
  });

  test("a profile with nothing in common gets an error envelope", async () => {
    const store = await server.store();
    const reply = await create(
      store.agent({ ...binding, profile: `${store.url}/agents/${binding.release}/incompatible.json` }),
    );
    expect([reply.status, reply.body.ucp.status, codesOf(reply.body)]).toEqual([
      200,
      "error",
      ["capabilities_incompatible"],
    ]);
    expect(reply.body.ucp.capabilities).toEqual({});
  });

  test("a profile URL must be absolute, HTTPS and free of credentials", async () => {
    const store = await server.store();
    for (const profile of [
      "profile.json",
      "http://platform.example/p",
      "ftp://127.0.0.1/p",
      "https://a:b@platform.example/p",
    ]) {
      const reply = await create(store.agent({ ...binding, profile }));
      expect([profile, reply.status, reply.body.code]).toEqual([profile, 400, "invalid_profile_url"]);
    }
  });
});

test("over MCP, a UCP-Agent header must name the profile that the call does", async () => {
  const agent = new Agent(server.url, { transport: "mcp" });
  const status = async (profile: string) => (await create(agent, { "UCP-Agent": `profile="${profile}"` })).status;
  expect([await status(agent.profile), await status("https://rival.example/profile")]).toEqual([200, 400]);
});

test("UCP-Agent is read as a dictionary", async () => {
  const agent = (await server.store()).agent();
  const statusWith = async (header: string) => (await create(agent, { "UCP-Agent": header })).status;
  expect(await statusWith(`name="bot", profile="${agent.profile}";v=1, beta`)).toBe(201);
  for (const bad of ["", agent.profile, "profile=token", 'profile="unclosed', 'other="x"', 'profile=("a")']) {
    expect([bad, await statusWith(bad)]).toEqual([bad, 400]);
  }
});

test("a profile that the store must not fetch is assumed, and the journal says so", async () => {
  const store = await server.store();
  const { body } = await create(store.agent({ release: "2026-04-08", profile: "https://platform.example/profile" }));
  expect(body.ucp.version).toBe("2026-04-08");
  expect((await store.control("GET", "/requests")).body.data[0].notes[0]).toContain("platform.example");
});

test("the profile's version selects the release, up to the newest that the store offers", async () => {
  const store = await server.store();
  const older = store.agent({ profile: `${store.url}/agents/2026-04-08/full.json` });
  const send = (agent: Agent) => agent.call("create_checkout", { body: { line_items: lines() }, validate: false });
  expect((await send(older)).body.ucp.version).toBe("2026-04-08");

  const january = await server.store({ release: "2026-01-11" });
  const newer = await send(
    january.agent({ release: "2026-01-11", profile: `${january.url}/agents/2026-01-23/full.json` }),
  );
  expect([newer.status, newer.body.status]).toEqual([400, "requires_escalation"]);
  expect(newer.body.messages).toMatchObject([{ code: "version_unsupported", severity: "requires_buyer_input" }]);
});

test("only January takes a date that is no release", async () => {
  const store = await server.store();
  const host = await hostPlatform(store.url, "2026-01-23");
  host.profile.ucp.version = "2026-01-15";
  expect((await create(store.agent({ release: "2026-01-23", profile: host.profileUrl }))).body.ucp.version).toBe(
    "2026-01-23",
  );
  expect((await create(store.agent({ profile: host.profileUrl }))).body.code).toBe("version_unsupported");
});

test("a capability counts only in the negotiated version, and its fields only when it counts", async () => {
  const store = await server.store();
  const host = await hostPlatform(store.url);
  host.profile.ucp.capabilities["dev.ucp.shopping.discount"][0].version = "2026-04-08";
  const cart = await createCart(store.agent({ profile: host.profileUrl }), undefined, {
    discounts: { codes: ["10OFF"] },
  });
  expect(Object.keys(cart.ucp.capabilities)).toEqual(["dev.ucp.shopping.cart", "dev.ucp.shopping.buyer_consent"]);
  expect([cart.discounts, totalOf(cart)]).toEqual([undefined, 5000]);
});

test("without the fulfillment extension, goods that ship need the buyer", async () => {
  const store = await server.store();
  const agent = store.agent({ profile: `${store.url}/agents/2026-08-25/minimal.json` });
  const checkout = await createCheckout(agent);
  const { body } = await updateCheckout(agent, checkout, details(checkout));
  expect([body.status, body.fulfillment, codesOf(body)]).toEqual([
    "requires_escalation",
    undefined,
    ["fulfillment_required"],
  ]);
  expect(codesOf(await createCart(agent))).toEqual(["capabilities_incompatible"]);
});

test("a profile is fetched once for concurrent calls, and again after its lifetime by the sandbox's clock", async () => {
  const store = await server.store();
  const host = await hostPlatform(store.url);
  host.profileHeaders = { "Cache-Control": "no-store" };
  const agent = store.agent({ profile: host.profileUrl });
  await Promise.all(Array.from({ length: 10 }, () => create(agent)));
  await create(agent);
  expect(host.fetches).toBe(1);

  host.profile = "<html>";
  await store.control("POST", "/clock", { advance_seconds: 61 });
  expect((await create(agent)).body.code).toBe("profile_malformed");
  expect(host.fetches).toBe(2);
});
