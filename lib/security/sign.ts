import { sign } from "node:crypto";
import { FlattenedSign } from "jose/jws/flattened/sign";
import { serializeInnerList, type InnerList } from "structured-headers";
import { privateKeyOf, type SigningKey } from "./keys";
import { contentDigest, presentFields, requiredComponents, signatureBase, type Message } from "./signature-base";

type Fields = Record<string, string>;

export interface WebhookMessage {
  url: string | URL;
  headers: Fields;
  body: string;
}

/** The given headers plus `Content-Digest`, `Signature-Input`, `Signature` and, if absent, `Content-Type`. */
export async function signWebhook(key: SigningKey, { url, headers: given, body }: WebhookMessage): Promise<Fields> {
  const typed = presentFields(given, ["content-type"]).length > 0;
  const headers = {
    ...given,
    ...(!typed && { "Content-Type": "application/json" }),
    "Content-Digest": contentDigest(body),
  };
  const components = [
    ...requiredComponents(new URL(url), headers, true),
    ...presentFields(headers, ["webhook-id", "webhook-timestamp"]),
  ];
  return { ...headers, ...signatureFields(key, { method: "POST", url, headers }, components) };
}

/** The headers to add to a reply with this status and body. */
export function signResponse(key: SigningKey, reply: { status: number; contentType: string; body: string }): Fields {
  if (!reply.body) return signatureFields(key, { status: reply.status, headers: {} }, ["@status"]);
  const digest = { "Content-Digest": contentDigest(reply.body) };
  const message = { status: reply.status, headers: { ...digest, "Content-Type": reply.contentType } };
  return { ...digest, ...signatureFields(key, message, ["@status", "content-digest", "content-type"]) };
}

/** The January releases' `Request-Signature`: a JWS with a detached, unencoded payload (RFC 7797). */
export async function signDetachedJws(key: SigningKey, body: string): Promise<string> {
  const jws = await new FlattenedSign(new TextEncoder().encode(body))
    .setProtectedHeader({ alg: key.alg, kid: key.kid, b64: false, crit: ["b64"] })
    .sign(privateKeyOf(key));
  return `${jws.protected}..${jws.signature}`;
}

function signatureFields(key: SigningKey, message: Message, components: string[]): Fields {
  // Real time, whatever the sandbox's clock says: the verifier compares it with its own.
  const parameters = new Map<string, string | number>([
    ["created", Math.floor(Date.now() / 1000)],
    ["keyid", key.kid],
  ]);
  const input: InnerList = [components.map((name) => [name, new Map()]), parameters];
  const base = Buffer.from(signatureBase(message, input));
  const signature = sign("sha256", base, { key: privateKeyOf(key), dsaEncoding: "ieee-p1363" });
  return {
    "Signature-Input": `sig1=${serializeInnerList(input)}`,
    Signature: `sig1=:${signature.toString("base64")}:`,
  };
}
