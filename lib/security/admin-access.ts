import { createHmac } from "node:crypto";
import { parse, serialize } from "hono/utils/cookie";
import { isLoopbackHost } from "./addresses";
import { bearerToken, sameSecret } from "./secrets";

const SESSION_SECONDS = 7 * 24 * 3600;
const PROXY_HEADERS = [
  "forwarded",
  "via",
  "x-forwarded-for",
  "x-forwarded-host",
  "x-forwarded-proto",
  "x-real-ip",
  "cf-connecting-ip",
  "true-client-ip",
];

export interface AdminPolicy {
  exposed: boolean;
  publicUrl?: string;
  /** When set, every admin request needs it. */
  adminToken?: string;
  /** Without `adminToken`: what a request needs when it comes through a tunnel or proxy. */
  tunnelToken?: string;
}

export interface AdminRefusal {
  status: 401 | 403;
  code: "admin_token_required" | "admin_token_invalid" | "foreign_origin";
  detail: string;
}

/** Why this request may not use the dashboard or the control API, if it may not. */
export function adminRefusal(
  request: Request,
  remoteAddress: string | undefined,
  policy: AdminPolicy,
): AdminRefusal | undefined {
  const bearer = bearerToken(request.headers);
  if (bearer && isAdminToken(bearer, policy)) return undefined;
  if (isForeign(request, policy)) {
    const detail = "A page of another origin cannot use the dashboard or the control API.";
    return { status: 403, code: "foreign_origin", detail };
  }
  const open = !policy.adminToken && !policy.exposed;
  if ((open && isDirectLoopback(request, remoteAddress)) || hasSession(request, policy)) return undefined;
  if (bearer) return { status: 401, code: "admin_token_invalid", detail: "That is not this server's admin token." };
  const why = open ? "This request came through a proxy or names an unknown Host, so it needs" : "This server needs";
  const detail = `${why} the admin token. Send "Authorization: Bearer <token>" with the value of --admin-token, or the token printed at start-up.`;
  return { status: 401, code: "admin_token_required", detail };
}

export function isAdminToken(candidate: string, policy: AdminPolicy): boolean {
  const token = tokenOf(policy);
  return token !== undefined && sameSecret(candidate, token);
}

/** True when a browser sent the request for a page of another origin. Following a link is allowed. */
export function isForeign({ headers, method, url }: Request, { publicUrl }: AdminPolicy): boolean {
  // The browser's own verdict holds even behind a proxy that rewrites Host.
  const site = headers.get("sec-fetch-site");
  if (site === "same-origin") return false;
  const origin = headers.get("origin");
  if (origin !== null) {
    const ownHosts = [url, publicUrl ?? url].map((own) => new URL(own).host);
    return !URL.canParse(origin) || !ownHosts.includes(new URL(origin).host);
  }
  return site !== null && site !== "none" && !(method === "GET" && headers.get("sec-fetch-dest") === "document");
}

/** The `Set-Cookie` value that signs a browser in. It is derived from the token and does not reveal it. */
export function sessionCookie(token: string, secure: boolean): string {
  const expires = String(Math.floor(Date.now() / 1000) + SESSION_SECONDS);
  return serialize(cookieName(token), `${expires}.${mac(token, expires)}`, {
    path: "/",
    httpOnly: true,
    sameSite: "Lax",
    maxAge: SESSION_SECONDS,
    secure,
  });
}

function tokenOf(policy: AdminPolicy): string | undefined {
  return policy.adminToken ?? policy.tunnelToken;
}

function isDirectLoopback({ headers, url }: Request, remoteAddress: string | undefined): boolean {
  const host = headers.get("host")?.replace(/:\d+$/, "");
  const names = [remoteAddress ?? "", new URL(url).hostname, ...(host ? [host] : [])];
  return names.every(isLoopbackHost) && !PROXY_HEADERS.some((name) => headers.has(name));
}

function hasSession({ headers }: Request, policy: AdminPolicy): boolean {
  const token = tokenOf(policy);
  if (!token) return false;
  const name = cookieName(token);
  const [expires = "", proof = ""] = (parse(headers.get("cookie") ?? "", name)[name] ?? "").split(".");
  return Number(expires) > Date.now() / 1000 && sameSecret(proof, mac(token, expires));
}

/** Cookies ignore ports, so two servers on one host need two names. */
function cookieName(token: string): string {
  return `ucp_admin_${mac(token, "name").slice(0, 6)}`;
}

function mac(token: string, text: string): string {
  return createHmac("sha256", token).update(text).digest("hex");
}
