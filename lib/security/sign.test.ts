import { createPublicKey } from "node:crypto";
import { createVerifier, httpbis, type VerifyConfig } from "http-message-signatures";
import { calculateJwkThumbprint, flattenedVerify } from "jose";
import { expect, it } from "vitest";
import { generateSigningKey, publicJwk } from "./keys";
import { signDetachedJws, signResponse, signWebhook } from "./sign";

const key = generateSigningKey();
const publicKey = createPublicKey({ key: { ...publicJwk(key) }, format: "jwk" });
const verifier: VerifyConfig = { keyLookup: async () => ({ verify: createVerifier(publicKey, "ecdsa-p256-sha256") }) };
// The example body of RFC 9530.
const body = '{"hello": "world"}';

it("names a key by its thumbprint and publishes no secret", async () => {
  expect(key.kid).toBe(await calculateJwkThumbprint(publicJwk(key)));
  expect(publicJwk(key)).not.toHaveProperty("d");
});

it("pads the one private key in 256 that starts with a zero byte", () => {
  const lengths = Array.from({ length: 2000 }, () => generateSigningKey().d.length);
  expect(new Set(lengths)).toEqual(new Set([43]));
});

it("signs a webhook over its target, identity and body", async () => {
  const url = "https://platform.example/hooks?shop=1";
  const given = { "UCP-Agent": 'profile="https://shop.example"', "Webhook-Id": "1", "Webhook-Timestamp": "2" };
  const headers = await signWebhook(key, { url, headers: given, body });
  expect(headers["Content-Digest"]).toBe("sha-256=:X48E9qOokqqrvdts8nOJRJN3OWDUoyWxBf7kbu9DBPE=:");
  expect(headers["Signature-Input"]).toContain(
    '("@method" "@authority" "@path" "@query" "ucp-agent" "content-digest" "content-type" "webhook-id" "webhook-timestamp")',
  );
  expect(await httpbis.verifyMessage(verifier, { method: "POST", url, headers })).toBe(true);
  const altered = { ...headers, "Webhook-Id": "9" };
  expect(await httpbis.verifyMessage(verifier, { method: "POST", url, headers: altered })).toBe(false);
});

it("signs a reply over its status and body", async () => {
  const contentType = "application/json";
  const headers = { ...signResponse(key, { status: 201, contentType, body }), "content-type": contentType };
  expect(await httpbis.verifyMessage(verifier, { status: 201, headers })).toBe(true);
  expect(await httpbis.verifyMessage(verifier, { status: 200, headers })).toBe(false);
});

it("makes a detached JWS over the unencoded body", async () => {
  const [header, payload, signature = ""] = (await signDetachedJws(key, body)).split(".");
  expect(payload).toBe("");
  const { protectedHeader } = await flattenedVerify({ protected: header, payload: body, signature }, publicKey);
  expect(protectedHeader).toEqual({ alg: "ES256", kid: key.kid, b64: false, crit: ["b64"] });
});
