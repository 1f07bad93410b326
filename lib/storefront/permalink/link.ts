import { pageUrls } from "@/lib/shop/urls";

export const RAW_ITEM_TOKEN = /^[A-Za-z0-9._-]+$/;

function itemToken(id: string): string {
  if (RAW_ITEM_TOKEN.test(id)) return id;
  const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(id)));
  return `~${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The link that puts an item in a new checkout. `baseUrl` is the sandbox's. Safe to call in a browser. */
export function permalinkFor(baseUrl: string, itemId: string, quantity = 1): string {
  return `${pageUrls.permalinks(baseUrl)}/${itemToken(itemId)}:${quantity}`;
}
