import { describe, expect, test } from "vitest";
import { CART_BINDINGS, type Json } from "../support/agent";
import { useServer } from "../support/server";
import { codesOf } from "../support/shopping";

const server = useServer();
const ids = (list: Json[]) => list.map(({ id }) => id);

describe.each(CART_BINDINGS)("$release over $transport", (binding) => {
  async function open() {
    const agent = (await server.store()).agent(binding);
    const caller = (name: Parameters<typeof agent.call>[0]) => async (body: object) =>
      (await agent.call(name, { body })).body;
    return { search: caller("search_catalog"), lookup: caller("lookup_catalog"), product: caller("get_product") };
  }

  test("search matches text, whatever its case and number, and applies filters", async () => {
    const { search } = await open();
    expect(ids((await search({ query: "HOODIES" })).products)).toEqual(["prod_hoodie"]);
    expect((await search({ query: "zzzz" })).products).toEqual([]);
    const filters = { categories: ["electronics"], price: { min: 4000, max: 5000 } };
    const { products } = await search({ filters });
    expect(ids(products)).toContain("prod_speaker");
    for (const { variants } of products) expect(Math.abs(variants[0].price.amount - 4500)).toBeLessThanOrEqual(500);
  });

  test("search features the variant that the query describes", async () => {
    const { search } = await open();
    const featured = async (query: string) => (await search({ query })).products[0].variants[0].id;
    expect([await featured("hoodie"), await featured("navy hoodie"), await featured("Hoodie, sand, size L")]).toEqual([
      "item_hoodie_moss_s",
      "item_hoodie_navy_s",
      "item_hoodie_sand_l",
    ]);
  });

  test("a price filter in a currency that the store lacks is ignored, with a warning", async () => {
    const { search, lookup, product } = await open();
    const browse = { context: { currency: "KRW" }, filters: { price: { max: 1 } } };
    for (const reply of [
      await search({ query: "hoodie", ...browse }),
      await lookup({ ids: ["prod_hoodie"], ...browse }),
      await product({ id: "prod_hoodie", ...browse }),
    ]) {
      expect([ids(reply.products ?? [reply.product]), codesOf(reply)]).toEqual([
        ["prod_hoodie"],
        ["price_filter_ignored"],
      ]);
    }
  });

  test("cursors walk every product once", async () => {
    const { search } = await open();
    const filters = { price: { min: 0 } };
    const whole = await search({ filters, pagination: { limit: 1000 } });
    const walked: string[] = [];
    for (
      let page = await search({ filters });
      ;
      page = await search({ filters, pagination: { cursor: page.pagination.cursor } })
    ) {
      expect(page.products.length).toBeLessThanOrEqual(10);
      walked.push(...ids(page.products));
      if (!page.pagination.has_next_page) break;
    }
    expect(walked).toEqual(ids(whole.products));
    expect(walked.length).toBe(whole.pagination.total_count);
    expect(walked.length).toBeGreaterThan(25);
  });

  test("a search needs some input and a cursor of the store's", async () => {
    const { search } = await open();
    expect(await search({ query: " " })).toMatchObject({ code: "invalid_request", path: "$.query" });
    expect(await search({ query: "a", pagination: { cursor: "x" } })).toMatchObject({ path: "$.pagination.cursor" });
  });

  test("the market sets prices and hides what is not sold there", async () => {
    const { search } = await open();
    const context = { address_country: "JP" };
    expect((await search({ query: "jeans", context })).products[0].price_range.min).toEqual({
      amount: 11000,
      currency: "JPY",
    });
    expect((await search({ query: "maple syrup", context })).products).toEqual([]);
  });

  test("lookup resolves both kinds of id once each, and reports the rest", async () => {
    const { lookup } = await open();
    const { products, messages } = await lookup({ ids: ["prod_hoodie", "item_hoodie_navy_l", "prod_hoodie", "nope"] });
    expect(products).toHaveLength(1);
    expect(products[0].variants).toMatchObject([
      { id: "item_hoodie_moss_s", inputs: [{ id: "prod_hoodie", match: "featured" }] },
      {
        inputs: [{ id: "item_hoodie_navy_l", match: "exact" }],
        availability: { available: false, status: "out_of_stock" },
      },
    ]);
    expect(messages).toEqual([{ type: "info", code: "not_found", content: "nope" }]);
    expect((await lookup({ ids: Array.from({ length: 101 }, (_, n) => `id_${n}`) })).code).toBe("request_too_large");
  });

  test("product detail follows the selection, and relaxes one that does not exist", async () => {
    const { product } = await open();
    const navy = (await product({ id: "prod_hoodie", selected: [{ name: "Color", label: "Navy" }] })).product;
    expect(navy.options[1].values).toContainEqual({ label: "L", exists: true, available: false });
    expect(navy.variants).toHaveLength(3);
    const selected = [
      { name: "Color", label: "Sand" },
      { name: "Size", label: "S" },
    ];
    expect((await product({ id: "prod_hoodie", selected, preferences: ["Size", "Color"] })).product.selected).toEqual([
      selected[1],
    ]);
    expect(codesOf(await product({ id: "nope" }))).toEqual(["not_found"]);
  });
});
