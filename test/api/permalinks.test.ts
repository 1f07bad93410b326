import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import { permalinkFor } from "@/lib/storefront/permalink/link";
import type { Json } from "../support/agent";
import { useServer, type Store } from "../support/server";
import { lines } from "../support/shopping";

const server = useServer();
let store: Store;
beforeAll(async () => void (store = await server.store()));

async function follow(link: string, base = store.url): Promise<URL> {
  const { status, headers } = await fetch(link.startsWith("http") ? link : `${base}/buy${link}`, {
    redirect: "manual",
  });
  expect([status, headers.get("cache-control"), headers.get("referrer-policy")]).toEqual([
    303,
    "no-store",
    "no-referrer",
  ]);
  return new URL(headers.get("location")!);
}

async function checkoutAt({ href, pathname }: URL): Promise<Json> {
  expect(href).toContain(`${store.url}/checkout/chk_`);
  return (await store.agent().call("get_checkout", { id: pathname.split("/").at(-1) })).body;
}

it("the advertised endpoint makes a checkout of the path's items, which no field can change", async () => {
  const { ucp } = await (await fetch(`${store.url}/.well-known/ucp`)).json();
  const { endpoint } = ucp.capabilities["dev.ucp.shopping.permalink"][0].config;
  const query = "line_items/0/quantity=5&line_items/1/item/id=item_socks&line_items/2/item/id=item_digital";
  const destination = await follow(`${endpoint}/item_123:2,prod_blue_jeans:1?${query}`);
  expect(destination.search).toBe("");
  expect(await checkoutAt(destination)).toMatchObject({
    status: "incomplete",
    line_items: lines({ item_123: 2, item_456: 1, item_digital: 1 }),
  });
});

it("applies the fields that a request may set, and forwards only what is harmless", async () => {
  const applied =
    "/buyer/email=a%2Bb%40example.com&buyer/first_name=Mary+Ann&context/address_country=DE&discounts/codes/7=FIXED500&discounts/codes/0=10OFF";
  const hints = "context/payment/0/handler=com.example.wallet&attribution/utm_source=email&attribution/ref=r1";
  const ignored =
    "buyer=x&buyer/unknown=1&context/eligibility/0=NOT+A+CLAIM&status=completed&currency=JPY&totals/0/amount=1&buyer/__proto__/email=x";
  const secret = "payment/instruments/0/credential/token=t&access_token=s&api_key=s&email=a%40b.c&link_notice=partial";
  const destination = await follow(`/item_123:1?${applied}&${hints}&${ignored}&${secret}&color=black&color=red`);
  expect(destination.search).toBe("?color=black&color=red&utm_source=email");
  const checkout = await checkoutAt(destination);
  expect(checkout).toMatchObject({
    status: "incomplete",
    currency: "EUR",
    buyer: { email: "a+b@example.com", first_name: "Mary Ann" },
    discounts: { codes: ["10OFF", "FIXED500"] },
    attribution: { utm_source: "email", ref: "r1" },
  });
  expect(checkout.context).toEqual({ address_country: "DE", payment: [{ handler: "com.example.wallet" }] });
  expect(checkout.payment?.instruments ?? []).toEqual([]);
});

it("lets no query add to the path's quantities, name a method, or open saved addresses", async () => {
  const more = "line_items/1/item/id=prod_blue_jeans&line_items/1/quantity=5&buyer/email=saved%40example.com";
  const method = "fulfillment/methods/0/type=shipping&fulfillment/methods/0/id=mine";
  const { line_items, fulfillment } = await checkoutAt(await follow(`/item_456:2?${more}&${method}`));
  expect(line_items).toMatchObject(lines({ item_456: 2 }));
  expect([fulfillment.methods[0].id, fulfillment.methods[0].destinations ?? []]).toEqual(["shipping_1", []]);
});

it("encodes and decodes an id of any shape", async () => {
  const id = "gid://shop/Variant/größe,1:~?";
  await store.control("POST", "/products", {
    id: "odd",
    title: "Odd",
    variants: [{ id, title: "Odd", price: 100, stock: 9 }],
  });
  expect(permalinkFor(store.url, "item_123")).toBe(`${store.url}/buy/item_123:1`);
  expect(permalinkFor("", id, 2)).toBe(`/buy/~${Buffer.from(id).toString("base64url")}:2`);
  expect((await checkoutAt(await follow(permalinkFor(store.url, id, 2)))).line_items).toMatchObject(lines({ [id]: 2 }));
  expect((await checkoutAt(await follow("/~aXRlbV8xMjM:1,item_123:2"))).line_items).toMatchObject(
    lines({ item_123: 3 }),
  );
});

it.each([
  ...[
    "item_123",
    "item_123:0",
    "item_123:01",
    "item_123:1.5",
    "item_123:1:2",
    "item_123:1,",
    ":1",
    "item%20123:1",
    "a/b:1",
  ].map((items) => [`/${items}`, "bad_item"]),
  // Padded, with stray bits, not UTF-8, a control character, empty.
  ...["aXRlbV8xMjM=", "aXRlbV8xMjN", "_w", "YQpi", ""].map((token) => [`/~${token}:1`, "bad_item"]),
  ["/item_123:10000", "too_large"],
  [`/${Array(101).fill("item_123:1").join()}`, "too_large"],
  ["/item_123:1?buyer/email=%E0%A4", "bad_query"],
  ["/item_123:1?ref=a%0D%0Ab", "bad_query"],
  ["/item_123:1?buyer/email=a&/buyer/email=b", "ambiguous"],
  ["/item_123:1?continue_to=/a&continue_to=/b", "ambiguous"],
  ["/item_unknown:1", "unavailable"],
])("%s leads home, with the notice %s", async (link, notice) => {
  expect((await follow(link!)).href).toBe(`${store.url}?link_notice=${notice}`);
});

it.each([
  ["/prod_hoodie:1", "/product/prod_hoodie?link_notice=choose_variant"],
  ["/item_sold_out:1", "/product/item_sold_out?link_notice=unavailable"],
  ["/item_sold_out:1?continue_to=/cart", "/cart?link_notice=unavailable"],
  ["", ""],
  ["?continue_to=%2Fcart%3Faccess_token%3Dsecret%26q%3D1", "/cart?q=1"],
  ["?context/postal_code=94105&continue_to=/", ""],
  ["/item_123:1?continue_to=/a/../../policies/./terms&ref=1", "/policies/terms?ref=1"],
  ["/item_123:1?continue_to=%2Fcaf%C3%A9%3Fq%3D1%23top&ref=1", "/caf%C3%A9?q=1&ref=1#top"],
])("%s leads to %s", async (link, page) => {
  expect((await follow(link)).href).toBe(store.url + page);
});

it("takes a continue_to that already has the sandbox's prefix", async () => {
  expect((await follow(`?continue_to=/s/${store.name}/cart`)).href).toBe(`${store.url}/cart`);
});

it("keeps the items when the delivery that it names does not exist", async () => {
  const destination = await follow(
    "/item_123:1?fulfillment/methods/0/type=pickup&fulfillment/methods/0/selected_destination_id=loc_moon",
  );
  expect(destination.search).toBe("?link_notice=partial");
  expect((await checkoutAt(destination)).line_items).toHaveLength(1);
});

it.each([
  "https://other.example/",
  "//other.example",
  "%2F%2Fother.example",
  "/%5Cother.example",
  "/%09/other.example",
  "/.//other.example",
  "/a%0D%0ASet-Cookie:x=1",
  "/a%20b",
  "/%E0%A4",
  "javascript:alert(1)",
  "cart",
  "/oauth/authorize",
  "/s/default//oauth/authorize",
])("continue_to=%s falls back to the checkout", async (target) => {
  expect((await follow(`/item_123:1?continue_to=${target}`, server.url)).href).toMatch(
    new RegExp(`^${server.url}/checkout/chk_\\w+$`),
  );
});

it("no continue_to leaves the sandbox", async () => {
  const piece = fc.constantFrom(
    "/",
    "//",
    ".",
    "..",
    "%2F",
    "%252F",
    "%2e",
    "%252e",
    "%5C",
    "%09",
    "@",
    ":",
    "other.example",
    "%3F",
    "%23",
    "s",
  );
  const stays = fc.asyncProperty(fc.array(piece, { maxLength: 8 }), async (pieces) => {
    const { origin, pathname } = await follow(`?continue_to=/${pieces.join("")}`);
    expect(`${origin}${pathname}/`.startsWith(`${store.url}/`)).toBe(true);
  });
  await fc.assert(stays, { seed: 8, numRuns: 150 });
});

it("is not served where the capability is off", async () => {
  const { url } = await server.store({ capabilities: ["dev.ucp.shopping.checkout"] });
  expect((await fetch(`${url}/buy/item_123:1`, { redirect: "manual" })).status).toBe(404);
});
