export const DEFAULT_SANDBOX = "default";

/** RFC 8414 and RFC 9728 put the well-known part before an issuer's path, not after it. */
const OAUTH_METADATA = /^(\/\.well-known\/oauth-[a-z-]+)(\/s\/[^/]+)/;

/** Which sandbox a request addresses, and how to lead a client back to it. */
export interface Site {
  name: string;
  /** The request's path without any `/s/{name}` prefix. */
  path: string;
  /** The server's own base URL, which addresses the default sandbox. */
  rootUrl: string;
  /** The base of every URL in the reply. It reaches this sandbox without the `X-Sandbox` header. */
  baseUrl: string;
}

/** Picks the sandbox by path prefix, then by header, then by host. */
export function resolveSite(url: URL, headers: Headers, publicUrl: string | undefined): Site {
  const root = new URL(publicUrl ?? url.origin);
  const subdomain = subdomainOf(url.hostname, publicUrl ? root.hostname : undefined);
  if (subdomain && !publicUrl) root.hostname = "localhost";
  // The one forwarding header that is believed: it can only upgrade the sender's own links to HTTPS.
  if (!publicUrl && headers.get("x-forwarded-proto") === "https") root.protocol = "https:";
  const rootUrl = root.href.replace(/\/$/, "");

  const prefix = /^\/s\/([^/]+)(\/.*)?$/.exec(url.pathname.replace(OAUTH_METADATA, "$2$1"));
  const name = prefix?.[1] ?? headers.get("x-sandbox");
  if (name) {
    const baseUrl = !prefix && name === DEFAULT_SANDBOX ? rootUrl : sandboxUrl(rootUrl, name);
    return { name, path: prefix ? (prefix[2] ?? "/") : url.pathname, rootUrl, baseUrl };
  }
  if (!subdomain) return { name: DEFAULT_SANDBOX, path: url.pathname, rootUrl, baseUrl: rootUrl };

  const onOwnHost = url.hostname === `${subdomain}.${root.hostname}`;
  const baseUrl = onOwnHost ? rootUrl.replace("://", `://${subdomain}.`) : sandboxUrl(rootUrl, subdomain);
  return { name: subdomain, path: url.pathname, rootUrl, baseUrl };
}

export function sandboxUrl(rootUrl: string, name: string): string {
  return `${rootUrl}/s/${encodeURIComponent(name)}`;
}

function subdomainOf(hostname: string, publicHost: string | undefined): string | undefined {
  if (hostname === publicHost) return undefined;
  const dot = hostname.indexOf(".");
  const parent = hostname.slice(dot + 1);
  return dot > 0 && (parent === "localhost" || parent === publicHost) ? hostname.slice(0, dot) : undefined;
}
