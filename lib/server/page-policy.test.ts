import { expect, it } from "vitest";
import { isAdminPath, pageHeaders } from "./page-policy";

it.each([
  ["/admin", "'none'"],
  ["/admin/carts?ec_version=2026-08-25", "'none'"],
  ["/", "'self'"],
  ["/checkout/chk_1", "'self'"],
  ["/link?ec_version=2026-08-25", "'self'"],
  ["/checkout/chk_1?ec_version=2026-08-25", undefined],
  ["/cart/cart_1?ep_version=2026-08-25", undefined],
  ["/checkout/chk_1/verify/act_1", undefined],
])("%s may be framed by %s", (target, ancestors) => {
  const { pathname, searchParams } = new URL(target, "http://localhost");
  const policy = pageHeaders(pathname, searchParams, "abc", false)["content-security-policy"];
  expect(/frame-ancestors ([^;]+)/.exec(policy ?? "")?.[1]).toBe(ancestors);
  expect(policy).toContain("script-src 'self' 'nonce-abc';");
});

it("sees the dashboard in any spelling", () => {
  const spellings = ["/admin", "/admin/carts", "/%61dmin", "/ADMIN", "/admin.rsc", "/%2Fadmin"];
  expect([...spellings, "/products/admin"].filter(isAdminPath)).toEqual(spellings);
});
