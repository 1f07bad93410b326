import { createHash, randomUUID } from "node:crypto";

/** Unguessable, since the buyer's pages are open to whoever holds the id. */
export function newId(prefix: string): string {
  return `${prefix}_${randomUUID().replaceAll("-", "")}`;
}

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("base64url");
}
