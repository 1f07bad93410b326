import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { productSchema, type CatalogData } from "@/lib/commerce/catalog-schema";
import { importFile } from "@/test/support/catalog";
import { builtInCatalog } from "./built-in";
import { exportCsv, exportJson } from "./export";
import { MAX_FILE_BYTES } from "./limits";

const pieces = [
  "=",
  "+",
  "-",
  "@",
  "'",
  '"',
  ",",
  ";",
  "|",
  ":",
  "[",
  "]",
  "{",
  " ",
  "a",
  "1",
  "é",
  "急",
  "😀",
  "<b>",
  "＝",
];
const text = fc
  .string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 })
  .filter((value) => value === value.trim());

const catalogs = fc
  .record({
    id: text,
    title: text,
    other: text,
    tags: fc.array(text, { maxLength: 3 }),
    options: fc.dictionary(text, text, { maxKeys: 2 }),
    price: fc.nat(1e9),
    currency: fc.constantFrom("USD", "JPY", "KWD"),
  })
  .map(({ id, title, other, tags, options, price, currency }): CatalogData => {
    const variant = { id, title: other, sku: other, options, price, prices: { BHD: price }, stock: price };
    const product = { id: `${id}p`, title, description: `${title}\n${other}`, tags, variants: [variant] };
    return {
      ...builtInCatalog,
      markets: [{ id: "m", countries: [], currency, rate: 1 }],
      products: [productSchema.parse(product)],
    };
  });

describe("an export", () => {
  it("of the built-in store imports as the same store", () => {
    expect(importFile(exportCsv(builtInCatalog))).toMatchObject({ notes: [], catalog: builtInCatalog });
    const changed = { ...builtInCatalog, name: "Other", tax_percent: 3, discounts: builtInCatalog.discounts.slice(3) };
    expect(importFile(exportJson(changed)).catalog).toEqual(changed);
  });

  it("round-trips any text and price", () => {
    const property = fc.property(catalogs, (catalog) => {
      expect(importFile(exportCsv(catalog)).products).toEqual(catalog.products);
      expect(importFile(exportJson(catalog)).catalog).toEqual(catalog);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  it("has no cell that a spreadsheet would run", () => {
    const property = fc.property(catalogs, (catalog) => {
      for (const cell of parse(exportCsv(catalog), { bom: true }).flat()) expect(cell).not.toMatch(/^\s*[=+\-@＝]/);
    });
    fc.assert(property, { seed: 5 });
  });
});

it("drops the indentation of a JSON export that would be too large to import", () => {
  const [product] = builtInCatalog.products;
  const count = Math.ceil(MAX_FILE_BYTES / JSON.stringify(product, null, 2).length);
  const text = exportJson({ ...builtInCatalog, products: Array(count).fill(product) });
  expect(text.length).toBeLessThan(MAX_FILE_BYTES);
});
