import { UnauthorizedError, type OAuthClientProvider } from "@modelcontextprotocol/sdk/client/auth.js";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import * as oauth from "oauth4webapi";
import { describe, expect, it, onTestFinished } from "vitest";
import type { Json } from "../support/agent";
import { bearer, CALLBACK, CLIENT, decide, oauthPlatform, PLAIN } from "../support/oauth";
import { useServer } from "../support/server";
import { cartRequest, send } from "../support/wire";

const server = useServer();
const CART = "dev.ucp.shopping.cart:manage";
const ORDERS = "dev.ucp.shopping.order:read";
const INVALID_GRANT = { error: "invalid_grant" };

async function setUp(settings = {}) {
  const store = await server.store({
    auth: "oauth",
    oauth_clients: [CLIENT, { ...CLIENT, client_id: "rival" }],
    ...settings,
  });
  return {
    store,
    platform: await oauthPlatform(store.url),
    outcome: async (tokens: { access_token: string }) =>
      (await send(cartRequest(store.url, "rest"), { headers: bearer(tokens) })).outcome,
    wait: (advance_seconds: number) => store.control("POST", "/clock", { advance_seconds }),
  };
}

it("leads from the protected resource to the issuer, by any address", async () => {
  const { store } = await setUp();
  for (const url of [store.url, `${store.url}/ucp/2026-08-25/mcp`, server.url]) {
    const reply = await oauth.resourceDiscoveryRequest(new URL(url), PLAIN);
    const { authorization_servers: [issuer = ""] = [] } = await oauth.processResourceDiscoveryResponse(
      new URL(url),
      reply,
    );
    expect((await oauthPlatform(issuer)).server).toMatchObject({
      issuer: url === server.url ? url : store.url,
      scopes_supported: expect.arrayContaining([ORDERS, "ucp:scopes:checkout_session"]),
      code_challenge_methods_supported: ["S256"],
      authorization_response_iss_parameter_supported: true,
    });
  }
});

describe("client credentials", () => {
  it("gives a token that works in one sandbox, for an hour of its clock", async () => {
    const { platform, outcome, wait } = await setUp();
    const tokens = await platform.credentials();
    expect(tokens).toEqual({ access_token: expect.any(String), token_type: "bearer", expires_in: 3600 });
    expect(await (await setUp()).outcome(tokens)).toBe("401 unauthorized");
    await wait(3000);
    expect(await outcome(tokens)).toBe("ok");
    await wait(600);
    expect(await outcome(tokens)).toBe("401 unauthorized");
    expect(await outcome(await platform.credentials())).toBe("ok");
  });

  it("takes a posted secret, and an assertion by the client's own key", async () => {
    const [own, other] = [await oauth.generateKeyPair("ES256"), await oauth.generateKeyPair("ES256")];
    const jwks = { keys: [await crypto.subtle.exportKey("jwk", own.publicKey)] };
    const { store, outcome } = await setUp({ oauth_clients: [CLIENT, { client_id: "signer", jwks }] });
    const token = async (id: string, auth: oauth.ClientAuth) =>
      (await oauthPlatform(store.url, id, auth)).credentials();
    expect(await outcome(await token("agent", oauth.ClientSecretPost(CLIENT.client_secret)))).toBe("ok");
    expect(await outcome(await token("signer", oauth.PrivateKeyJwt(own.privateKey)))).toBe("ok");

    const refused = { status: 401, error: "invalid_client" };
    await expect(token("signer", oauth.PrivateKeyJwt(other.privateKey))).rejects.toMatchObject(refused);
    await expect(token("signer", oauth.None())).rejects.toMatchObject(refused);
    await expect(token("agent", oauth.ClientSecretPost("wrong"))).rejects.toMatchObject(refused);
    await expect(token("nobody", oauth.ClientSecretBasic("wrong"))).rejects.toMatchObject({
      cause: [{ scheme: "basic" }],
    });

    const once = oauth.PrivateKeyJwt(own.privateKey, {
      [oauth.modifyAssertion]: (_, claims) => void (claims.jti = "1"),
    });
    await token("signer", once);
    await expect(token("signer", once)).rejects.toMatchObject(refused);
  });

  it("ends a client's tokens when it is removed", async () => {
    const { store, platform, outcome } = await setUp();
    const tokens = await platform.credentials();
    await store.control("PATCH", "", { settings: { oauth_clients: [] } });
    expect(await outcome(tokens)).toBe("401 unauthorized");
  });
});

describe("authorization code", () => {
  it("links a buyer, and adds to what they granted before", async () => {
    const { platform, outcome } = await setUp();
    const tokens = await platform.link(CART);
    expect([tokens.scope, await outcome(tokens)]).toEqual([CART, "ok"]);
    expect((await platform.link(ORDERS)).scope).toBe(`${CART} ${ORDERS}`);
    expect((await platform.link(ORDERS, "someone.else@example.com")).scope).toBe(ORDERS);
  });

  it("serves a public client that registered itself, on any loopback port", async () => {
    const { store, platform, outcome } = await setUp();
    const metadata = { redirect_uris: [CALLBACK], token_endpoint_auth_method: "none" };
    const register = async () =>
      oauth.processDynamicClientRegistrationResponse(
        await oauth.dynamicClientRegistrationRequest(platform.server, metadata, PLAIN),
      );
    const native = await oauthPlatform(store.url, (await register()).client_id, oauth.None());
    const { url, finish } = await native.begin({ redirect_uri: "http://127.0.0.1:54321/callback" });
    expect(await outcome(await finish(await decide(url)))).toBe("ok");
    await expect(native.credentials()).rejects.toMatchObject({ error: "unauthorized_client" });

    await store.control("PATCH", "", { settings: { oauth_registration: false } });
    await expect(register()).rejects.toMatchObject({ error: "access_denied" });
  });

  it("refuses a wrong, malformed or absent verifier, another redirect URI, and an expired code", async () => {
    const { platform, wait } = await setUp();
    for (const [proof, redirectUri] of [
      ["x".repeat(43)],
      ["short"],
      [oauth.nopkce],
      [undefined, `${CALLBACK}2`],
    ] as const) {
      const { url, finish } = await platform.begin();
      await expect(finish(await decide(url), proof, redirectUri)).rejects.toMatchObject(INVALID_GRANT);
    }
    const { url, finish } = await platform.begin();
    const callback = await decide(url);
    await wait(600);
    await expect(finish(callback)).rejects.toMatchObject(INVALID_GRANT);
  });

  it("ends the tokens of a code that comes twice", async () => {
    const { platform, outcome } = await setUp();
    const { url, finish } = await platform.begin();
    const callback = await decide(url);
    const tokens = await finish(callback);
    await expect(finish(callback)).rejects.toMatchObject(INVALID_GRANT);
    expect(await outcome(tokens)).toBe("401 unauthorized");
  });

  it.each([
    [{ code_challenge_method: "plain" }, "allow", "invalid_request"],
    [{ response_type: "token" }, "allow", "unsupported_response_type"],
    [{ scope: "everything" }, "allow", "invalid_scope"],
    [{}, "deny", "access_denied"],
  ])("sends %j with %s back to the client as %s", async (parameters, decision, error) => {
    const { url, finish } = await (await setUp()).platform.begin(parameters as Record<string, string>);
    await expect(finish(await decide(url, { decision }))).rejects.toMatchObject({ error });
  });

  it("never redirects to a URI that is not the client's", async () => {
    const { platform } = await setUp();
    for (const redirect_uri of [`${CALLBACK}/more`, "http://127.0.0.1:1@agent.example/callback", "callback"]) {
      const { url } = await platform.begin({ redirect_uri });
      for (const method of ["GET", "POST"]) expect((await fetch(url, { method, redirect: "manual" })).status).toBe(400);
    }
  });
});

describe("refresh and revocation", () => {
  it("replaces a refresh token once, for its own client, within 30 days", async () => {
    const { store, platform, outcome, wait } = await setUp();
    const first = await platform.link(`${CART} ${ORDERS}`);
    await wait(3600);
    expect(await outcome(first)).toBe("401 unauthorized");
    await expect((await oauthPlatform(store.url, "rival")).refresh(first.refresh_token)).rejects.toMatchObject(
      INVALID_GRANT,
    );

    const race = await Promise.allSettled([1, 2, 3].map(() => platform.refresh(first.refresh_token, { scope: CART })));
    const won = race.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
    expect(won).toEqual([expect.objectContaining({ scope: CART })]);
    expect(await outcome(won[0]!)).toBe("ok");
    await wait(30 * 86_400);
    await expect(platform.refresh(won[0]!.refresh_token)).rejects.toMatchObject(INVALID_GRANT);
  });

  it("keeps a refresh token that asked for too much", async () => {
    const { platform } = await setUp();
    const { refresh_token } = await platform.link(CART);
    await expect(platform.refresh(refresh_token, { scope: ORDERS })).rejects.toMatchObject({ error: "invalid_scope" });
    expect((await platform.refresh(refresh_token)).scope).toBe(CART);
  });

  it("ends the grant when a refresh token that was replaced is revoked", async () => {
    const { platform, outcome } = await setUp();
    const first = await platform.link();
    const second = await platform.refresh(first.refresh_token);
    await platform.revoke(first.refresh_token);
    expect(await outcome(second)).toBe("401 unauthorized");
  });

  it("revokes one access token, or with the refresh token all of them", async () => {
    const { store, platform, outcome } = await setUp();
    const first = await platform.link();
    const second = await platform.refresh(first.refresh_token);
    await expect((await oauthPlatform(store.url, "rival")).revoke(second.access_token)).rejects.toMatchObject(
      INVALID_GRANT,
    );
    await platform.revoke(second.access_token);
    expect([await outcome(first), await outcome(second)]).toEqual(["ok", "401 unauthorized"]);
    await platform.revoke(second.refresh_token);
    await platform.revoke("never issued");
    expect(await outcome(first)).toBe("401 unauthorized");
    await expect(platform.refresh(second.refresh_token)).rejects.toMatchObject(INVALID_GRANT);
  });
});

it("lets the MCP SDK's client register and link from the challenge alone", async () => {
  const store = await server.store({ auth: "oauth" });
  const kept: Json = {};
  const authProvider: OAuthClientProvider = {
    redirectUrl: CALLBACK,
    clientMetadata: { redirect_uris: [CALLBACK] },
    clientInformation: () => kept.client,
    saveClientInformation: (client) => void (kept.client = client),
    tokens: () => kept.tokens,
    saveTokens: (tokens) => void (kept.tokens = tokens),
    codeVerifier: () => kept.verifier,
    saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
    redirectToAuthorization: async (url) => void (kept.callback = await decide(url.href)),
  };
  const { url, body } = cartRequest(store.url, "mcp");
  const transport = new StreamableHTTPClientTransport(new URL(url), { authProvider });
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  onTestFinished(() => client.close());
  await expect(client.callTool(JSON.parse(body).params)).rejects.toThrow(UnauthorizedError);
  await transport.finishAuth(kept.callback.searchParams.get("code"));
  expect(await client.callTool(JSON.parse(body).params)).toMatchObject({ structuredContent: { currency: "USD" } });
});

const FORM = "application/x-www-form-urlencoded";
const AS_CLIENT = new URLSearchParams({ client_id: CLIENT.client_id, client_secret: CLIENT.client_secret });

it.each([
  ["token", "application/json", "{}", "invalid_request"],
  ["token", FORM, `${AS_CLIENT}`, "invalid_request"],
  ["token", FORM, `${AS_CLIENT}&grant_type=password`, "unsupported_grant_type"],
  ["token", FORM, `${AS_CLIENT}&grant_type=a&grant_type=b`, "invalid_request"],
  ["token", FORM, `${AS_CLIENT}&grant_type=client_credentials&scope=all`, "invalid_scope"],
  ["token", FORM, `${AS_CLIENT}&grant_type=client_credentials&scope=%22%00`, "invalid_scope"],
  ["token", FORM, `${AS_CLIENT}&grant_type=authorization_code`, "invalid_request"],
  ["token", FORM, `${AS_CLIENT}&grant_type=refresh_token&refresh_token=%00`, "invalid_request"],
  ["revoke", FORM, `${AS_CLIENT}`, "invalid_request"],
  ["register", "application/json", "{", "invalid_request"],
  ["register", "application/json", "[]", "invalid_client_metadata"],
  ["register", "application/json", '{"redirect_uris":["javascript:alert(1)"]}', "invalid_redirect_uri"],
])("explains a bad %s request: %s %s", async (endpoint, type, body, error) => {
  const store = await server.store({ oauth_clients: [CLIENT] });
  const reply = await fetch(`${store.url}/oauth/${endpoint}`, {
    method: "POST",
    headers: { "content-type": type },
    body,
  });
  expect([reply.status, reply.headers.get("cache-control")]).toEqual([400, "no-store"]);
  expect(await reply.json()).toEqual({ error, error_description: expect.any(String) });
});
