const EMBEDDABLE = /^\/(cart|checkout)\//;
const EMBEDDING_PARAMETERS = ["ec_version", "ep_version"];
const PAYMENT_CHALLENGE = /^\/checkout\/[^/]+\/verify\//;

/** Wider than the dashboard's routes, so that no spelling which Next.js accepts gets round the guard. */
export function isAdminPath(path: string): boolean {
  const decoded = path.replace(/%([0-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return /^\/+admin/i.test(decoded);
}

/** Whether a host application may frame the page. */
export function isForHosts(path: string, query: URLSearchParams): boolean {
  return (
    PAYMENT_CHALLENGE.test(path) || (EMBEDDABLE.test(path) && EMBEDDING_PARAMETERS.some((name) => query.has(name)))
  );
}

/** The security headers of one page. `hosts` are the only origins that may embed the sandbox, if it names any. */
export function pageHeaders(
  path: string,
  query: URLSearchParams,
  nonce: string,
  dev: boolean,
  hosts?: string[] | null,
): Record<string, string> {
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    // An imported catalog brings its own image hosts.
    "img-src 'self' data: blob: http: https:",
    "object-src 'none'",
    "base-uri 'none'",
    ...frameAncestors(path, query, hosts),
  ];
  return {
    "content-security-policy": policy.join("; "),
    "x-content-type-options": "nosniff",
    // A page's address holds the id that grants access to it.
    "referrer-policy": "same-origin",
  };
}

function frameAncestors(path: string, query: URLSearchParams, hosts?: string[] | null): string[] {
  if (isAdminPath(path)) return ["frame-ancestors 'none'"];
  if (!isForHosts(path, query)) return ["frame-ancestors 'self'"];
  // No directive at all, because `*` leaves out hosts on file: and app schemes.
  return hosts ? [["frame-ancestors 'self'", ...hosts].join(" ")] : [];
}
