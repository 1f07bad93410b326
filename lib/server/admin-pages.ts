import type { Site } from "@/lib/http/site";
import { adminRefusal, isAdminToken, isForeign, sessionCookie, type AdminPolicy } from "@/lib/security/admin-access";
import { notice, redirect } from "./notice";

const LOGIN = "/admin/login";
const MAX_FORM_BYTES = 8192;

/** Answers in place of a dashboard page when the visitor must sign in, or is doing so. */
export async function guardAdminPage(
  request: Request,
  site: Site,
  remoteAddress: string | undefined,
  policy: AdminPolicy,
): Promise<Response | undefined> {
  if (site.path === LOGIN) return request.method === "POST" ? signIn(request, site, policy) : undefined;
  const refusal = adminRefusal(request, remoteAddress, policy);
  if (!refusal) return undefined;
  if (refusal.status === 403) return notice(403, "Not from another site", refusal.detail);
  const { pathname, search } = new URL(request.url);
  return redirect(303, `${LOGIN}?${new URLSearchParams({ next: pathname + search })}`);
}

async function signIn(request: Request, site: Site, policy: AdminPolicy): Promise<Response> {
  if (isForeign(request, policy)) return notice(403, "Not from another site", "Sign in on the dashboard's own page.");
  if (!(Number(request.headers.get("content-length") ?? NaN) <= MAX_FORM_BYTES)) {
    return notice(413, "That form is too large", `It needs a Content-Length of at most ${MAX_FORM_BYTES} bytes.`);
  }
  const form = new URLSearchParams(await request.text());
  const token = form.get("token")?.trim() ?? "";
  const asked = form.get("next") ?? "";
  const next = /^(\/s\/[\w-]+)?\/admin([/?][!-~]*)?$/.test(asked) ? asked : "/admin";
  if (!isAdminToken(token, policy)) return redirect(303, `${LOGIN}?${new URLSearchParams({ next, failed: "1" })}`);
  const secure = (request.headers.get("origin") ?? site.rootUrl).startsWith("https:");
  return redirect(303, next, { "set-cookie": sessionCookie(token, secure) });
}
