import type { Catalog, Item } from "@/lib/commerce/catalog";
import type { Product } from "@/lib/commerce/catalog-schema";

const texts = new WeakMap<Item, string>();

const fold = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

function textOf(item: Item): string {
  const { product, variant } = item;
  let text = texts.get(item);
  if (text === undefined) {
    const own = [variant.id, variant.title, variant.sku, ...Object.values(variant.options)];
    text = fold([product.id, product.title, ...product.categories, ...product.tags, ...own].join("\n"));
    texts.set(item, text);
  }
  return text;
}

/** The items whose ids, titles, SKU, options, categories or tags hold every word. Delisted ones count. */
export function findItems(catalog: Catalog, query = ""): Item[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  return [...catalog.items.values()].filter((item) => words.every((word) => textOf(item).includes(word)));
}

export function findProducts(catalog: Catalog, query?: string): readonly Product[] {
  return query ? [...new Set(findItems(catalog, query).map((item) => item.product))] : catalog.products;
}
