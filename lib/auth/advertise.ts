import type { Sandbox } from "@/lib/sandbox/sandbox";
import type { JsonObject } from "@/lib/ucp/json";
import type { Release } from "@/lib/ucp/releases/release";

/** The `config` of the identity-linking capability in the store's profile. */
export function identityLinkingConfig(_sandbox: Sandbox, _release: Release): JsonObject | undefined {
  return { scopes: {} };
}
