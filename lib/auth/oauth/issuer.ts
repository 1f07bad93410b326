import type { Runtime } from "@/lib/sandbox/runtime";
import type { Sandbox } from "@/lib/sandbox/sandbox";

/** One sandbox in its role as an authorization server. */
export interface Issuer {
  runtime: Runtime;
  sandbox: Sandbox;
  /** The issuer identifier, which is the sandbox's base URL. */
  url: string;
}

export type Form = Partial<Record<string, string>>;

/** An error of RFC 6749. */
export class OAuthFailure extends Error {
  constructor(
    readonly code: string,
    description: string,
    readonly status: 400 | 401 | 403 | 404 | 405 | 500 | 503 = 400,
  ) {
    // The RFC allows only printable ASCII here, without double quotes or backslashes.
    super(description.replaceAll('"', "'").replace(/[^ -[\]-~]/g, "?"));
  }
}

/** RFC 6749 forbids a repeated parameter, and counts an empty one as absent. */
export function readParameters(parameters: URLSearchParams): Form {
  const seen = new Set<string>();
  for (const name of parameters.keys()) {
    if (seen.has(name) && name !== "resource") throw new OAuthFailure("invalid_request", `${name} was sent twice.`);
    seen.add(name);
  }
  return Object.fromEntries([...parameters].filter(([, value]) => value));
}

/** The `WWW-Authenticate` header of RFC 6750. */
export function bearerChallenge(issuer: string, parameters: Record<string, string> = {}): Record<string, string> {
  const { origin } = new URL(issuer);
  const resource_metadata = `${origin}/.well-known/oauth-protected-resource${issuer.slice(origin.length)}`;
  const pairs = Object.entries({ realm: issuer, ...parameters, resource_metadata });
  return {
    "www-authenticate": `Bearer ${pairs.map(([name, value]) => `${name}=${JSON.stringify(value)}`).join(", ")}`,
  };
}
