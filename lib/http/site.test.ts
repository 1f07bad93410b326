import { expect, it } from "vitest";
import { resolveSite } from "./site";

const PUBLIC = "https://shop.example";
const METADATA = "/.well-known/oauth-authorization-server";

it.each<[string, Record<string, string>, string | undefined, string, string, string]>([
  ["http://localhost:3000/x", {}, undefined, "default", "/x", "http://localhost:3000"],
  ["http://localhost:3000/s/a", {}, undefined, "a", "/", "http://localhost:3000/s/a"],
  ["http://localhost:3000/x", { "x-sandbox": "a" }, undefined, "a", "/x", "http://localhost:3000/s/a"],
  ["http://a.localhost:3000/x", {}, undefined, "a", "/x", "http://a.localhost:3000"],
  ["http://a.localhost:3000/s/b/x", { "x-sandbox": "c" }, undefined, "b", "/x", "http://localhost:3000/s/b"],
  ["http://a.shop.example/x", {}, PUBLIC, "a", "/x", "https://a.shop.example"],
  ["http://forged.example/x", { "x-forwarded-host": "forged.example" }, PUBLIC, "default", "/x", PUBLIC],
  ["http://localhost/x", { "x-forwarded-host": "forged.example" }, undefined, "default", "/x", "http://localhost"],
  ["http://tunnel.example/x", { "x-forwarded-proto": "https" }, undefined, "default", "/x", "https://tunnel.example"],
  ["https://localhost/x", { "x-forwarded-proto": "http" }, undefined, "default", "/x", "https://localhost"],
  [`http://localhost${METADATA}/s/a`, {}, undefined, "a", METADATA, "http://localhost/s/a"],
])("resolves %s with %j and public URL %s", (url, headers, publicUrl, name, path, baseUrl) => {
  expect(resolveSite(new URL(url), new Headers(headers), publicUrl)).toMatchObject({ name, path, baseUrl });
});
