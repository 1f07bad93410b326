import { createHash } from "node:crypto";
import { httpbis, type Request as SignedRequest } from "http-message-signatures";
import { serializeInnerList, serializeItem, type InnerList } from "structured-headers";

type Fields = Record<string, string>;
export type Message = { method: string; url: string | URL; headers: Fields } | { status: number; headers: Fields };

/** The RFC 9530 `Content-Digest` of raw bytes. */
export function contentDigest(body: string | Uint8Array): string {
  return `sha-256=:${createHash("sha256").update(body).digest("base64")}:`;
}

/** The RFC 9421 signature base for one member of `Signature-Input`. Throws when a component is absent. */
export function signatureBase(message: Message, input: InnerList): string {
  const fields = input[0].map((component) => serializeItem(component));
  // The library's overloads take a request or a response but not their union; it tells them apart itself.
  const lines = httpbis.createSignatureBase({ fields }, message as SignedRequest);
  return httpbis.formatSignatureBase([...lines, ['"@signature-params"', [serializeInnerList(input)]]]);
}

/** What UCP requires a request's signature to cover. */
export function requiredComponents(url: URL, headers: Fields, hasBody: boolean): string[] {
  return [
    "@method",
    "@authority",
    "@path",
    ...(url.search ? ["@query"] : []),
    ...presentFields(headers, ["ucp-agent", "signature-agent", "idempotency-key"]),
    ...(hasBody ? ["content-digest", "content-type"] : []),
  ];
}

export function presentFields(headers: Fields, names: string[]): string[] {
  const present = Object.keys(headers).map((name) => name.toLowerCase());
  return names.filter((name) => present.includes(name));
}
