import { describe, expect, it } from "vitest";
import type { Json } from "../support/agent";
import { useServer } from "../support/server";
import { codesOf, createCart, pay, purchase, readyCheckout, totalOf } from "../support/shopping";

const server = useServer();

const ids = ({ body }: Json) => body.data.map((row: Json) => row.id);
const CAP = { id: "prod_cap", title: "Cap", variants: [{ id: "cap_s", options: { Size: "S" }, price: 1950 }] };

describe("items", () => {
  it("are listed in pages, with their stock as it now is", async () => {
    const { control, agent } = await server.store();
    await purchase(agent(), { item_123: 2 });
    const first = await control("GET", "/items?limit=40");
    const rest = await control("GET", `/items?limit=40&cursor=${first.body.next_cursor}`);
    expect(first.body.data[0]).toMatchObject({ id: "item_123", price: 2500, stock: 998, currency: "USD" });
    expect(new Set([...ids(first), ...ids(rest)]).size).toBe(first.body.total);
    expect(rest.body.next_cursor).toBeNull();
  });

  it("are found by any words, delisted ones too", async () => {
    const { control } = await server.store();
    expect(ids(await control("GET", "/items?q=NAVY+hoodie_navy_l"))).toEqual(["item_hoodie_navy_l"]);
    expect(ids(await control("GET", "/items?q=pocket+radio"))).toEqual(["item_unavailable"]);
    expect(ids(await control("GET", "/products?q=hoodie+moss"))).toEqual(["prod_hoodie"]);
    expect(ids(await control("GET", "/items?q=.*"))).toEqual([]);
  });

  it("change only in the fields that a patch names, and the agent sees it", async () => {
    const { control, agent } = await server.store();
    const before = (await control("GET", "/items/item_hoodie_moss_m")).body;
    const { body } = await control("PATCH", "/items/item_hoodie_moss_m", { price: 1000, stock: 1 });
    expect(body).toEqual({ ...before, price: 1000, stock: 1 });
    expect(totalOf(await createCart(agent(), { item_hoodie_moss_m: 5 }))).toBe(1000);
  });

  it("keep their fixed prices in step and in range, and lose a field on null", async () => {
    const { control } = await server.store();
    const patch = async (id: string, changes: object) => (await control("PATCH", `/items/${id}`, changes)).body;
    expect((await patch("item_123", { price: 5000 })).prices).toEqual({ EUR: 4600, JPY: 7600 });
    expect((await patch("item_123", { price: 1e9 })).prices.JPY).toBe(1e9);
    expect(await patch("item_kettle", { list_price: null })).not.toHaveProperty("list_price");
  });

  it("show their change on the timeline that is named, and the old total is still not charged", async () => {
    const { control, agent } = await server.store();
    const [cart, checkout] = [await createCart(agent()), await readyCheckout(agent())];
    expect((await control("PATCH", "/items/item_123?resource_id=nope", { stock: 5 })).status).toBe(404);
    await control("PATCH", `/items/item_123?resource_id=${checkout.id}`, { price: 3000 });
    expect((await control("GET", `/checkouts/${checkout.id}`)).body.timeline).toContainEqual(
      expect.objectContaining({ actor: "admin", changes: ["Price: $25.00 → $30.00"] }),
    );
    expect(codesOf((await pay(agent(), checkout)).body)).toContain("price_changed");
    await control("PATCH", `/items/item_123?resource_id=${cart.id}`, { stock: 0 });
    expect((await control("GET", `/carts/${cart.id}`)).body.timeline).toContainEqual(
      expect.objectContaining({ action: "Sold out Red T-Shirt", changes: ["Stock: 1000 → 0"] }),
    );
  });

  it.each([
    [{ stock: -1 }, "stock"],
    [{ price: 19.99 }, "price"],
    [{ price: null }, "price"],
    [{ quantity: 3 }, "quantity"],
    [{ image: "javascript:alert(1)" }, "image"],
  ])("refuse %j", async (changes, field) => {
    const { status, body } = await (await server.store()).control("PATCH", "/items/item_123", changes);
    expect([status, body.errors[0].field]).toEqual([400, field]);
  });
});

describe("products", () => {
  it("are created, extended, renamed and deleted", async () => {
    const { control, agent } = await server.store();
    expect((await control("POST", "/products", CAP)).body.variants).toMatchObject([{ title: "Cap, S", stock: 100 }]);
    await control("POST", "/products/prod_cap/items", { id: "cap/m 2", options: { Size: "M" }, price: 2000, stock: 3 });
    await purchase(agent(), { "cap/m 2": 1 });

    expect((await control("PATCH", "/products/prod_cap", { title: "Wool Cap" })).body.variants).toMatchObject([
      { title: "Wool Cap, S", stock: 100 },
      { title: "Wool Cap, M", stock: 2 },
    ]);
    expect((await control("DELETE", `/items/${encodeURIComponent("cap/m 2")}`)).status).toBe(204);
    expect((await control("GET", "/products/prod_cap")).body.variants).toHaveLength(1);
    await control("DELETE", "/items/cap_s");
    expect((await control("GET", "/products/prod_cap")).status).toBe(404);
  });

  it("take a new list of variants, where one without stock keeps its level", async () => {
    const { control } = await server.store();
    const variants = [
      { id: "item_hoodie_navy_l", price: 1 },
      { id: "new", price: 2, stock: 7 },
    ];
    const { body } = await control("PATCH", "/products/prod_hoodie", { variants });
    expect(body).toMatchObject({ title: "Trail Hoodie", variants: [{ stock: 0 }, { stock: 7 }] });
    expect((await control("GET", "/items/item_hoodie_moss_m")).status).toBe(404);
  });

  it("refuse an id that is taken, also in a race", async () => {
    const { control } = await server.store();
    const clash = await control("POST", "/products", { ...CAP, variants: [{ id: "item_123", price: 1 }] });
    expect(clash).toMatchObject({ status: 409, body: { detail: expect.stringContaining("item_123") } });
    const race = await Promise.all([1, 2, 3].map(() => control("POST", "/products", CAP)));
    expect(race.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
  });

  it("leave an open cart readable when they are deleted", async () => {
    const { control, agent } = await server.store();
    const { id } = await createCart(agent(), { item_hoodie_moss_m: 1, item_123: 1 });
    await control("DELETE", "/products/prod_hoodie");
    expect(codesOf((await agent().call("get_cart", { id })).body)).toContain("item_unavailable");
  });
});

describe("discounts", () => {
  it("are created, changed and deleted by their code, in any case", async () => {
    const { control, agent } = await server.store();
    const total = async () => totalOf(await createCart(agent(), { item_123: 1 }, { discounts: { codes: ["half"] } }));
    const half = { code: "HALF", title: "Half off", type: "percent", value: 50 };
    expect((await control("POST", "/discounts", half)).status).toBe(201);
    expect(await total()).toBe(1250);
    expect((await control("POST", "/discounts", { ...half, code: "Half" })).status).toBe(409);

    expect((await control("PATCH", "/discounts/half", { value: 500 })).body.errors).toMatchObject([{ field: "value" }]);
    await control("PATCH", "/discounts/half", { type: "fixed", value: 500 });
    expect(await total()).toBe(2000);
    await control("DELETE", "/discounts/HALF");
    expect(await total()).toBe(2500);
  });

  it("without a code have a name that never passes to another", async () => {
    const { control } = await server.store();
    const [first, second] = ids(await control("GET", "/discounts")).filter((id: string) => id.startsWith("auto_"));
    expect((await control("DELETE", `/discounts/${first}`)).status).toBe(204);
    expect((await control("DELETE", `/discounts/${first}`)).status).toBe(404);
    const { body } = await control("PATCH", `/discounts/${second}`, { title: "Renamed" });
    expect((await control("GET", `/discounts/${body.id}`)).body.title).toBe("Renamed");
  });
});

it("changes the catalog's settings and keeps the others", async () => {
  const { control, agent } = await server.store();
  const before = (await control("GET", "/catalog")).body;
  expect((await control("PATCH", "/catalog", { tax_percent: 10 })).body).toEqual({ ...before, tax_percent: 10 });
  expect(totalOf(await purchase(agent(), { item_123: 2 }), "tax")).toBe(500);
});
