import { convert, isSoldIn, marketOfCurrency, priceOf, type Catalog } from "./catalog";
import type { Market, Product, Variant } from "./catalog-schema";

export interface Filters {
  categories?: string[];
  /** In `currency`, or in the market's when there is none. */
  price?: { min?: number; max?: number };
  currency?: string;
}

/** A product with the variants that answer the request. */
export interface Match {
  product: Product;
  variants: Variant[];
}

interface IndexEntry {
  product: Product;
  title: string;
  text: string;
}

const indexes = new WeakMap<Catalog, IndexEntry[]>();

/** Case, accents and punctuation do not count: "t-shirt" finds "T Shirt", and "creme" finds "Crème". */
function fold(text: string): string {
  const words = text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, " ");
  return ` ${words.trim()} `;
}

function indexOf(catalog: Catalog): IndexEntry[] {
  let index = indexes.get(catalog);
  if (!index) {
    index = catalog.products.map((product) => {
      const variants = product.variants.flatMap((variant) => [variant.id, variant.title, variant.sku]);
      const parts = [product.title, product.title.replaceAll("-", ""), product.id, product.description];
      const text = fold([...parts, ...product.categories, ...product.tags, ...variants].join(" "));
      return { product, title: fold(product.title), text };
    });
    indexes.set(catalog, index);
  }
  return index;
}

/** A price range in a currency that no market has cannot be converted, and is ignored. */
export function hasForeignPrice(catalog: Catalog, { price, currency }: Filters): boolean {
  return price !== undefined && currency !== undefined && !marketOfCurrency(catalog, currency);
}

/** The variants of a product that are on sale in the market and pass the filters. */
export function offeredVariants(catalog: Catalog, product: Product, market: Market, filters: Filters): Variant[] {
  if (!isSoldIn(product, market)) return [];
  const wanted = filters.categories?.map((category) => category.toLowerCase());
  if (wanted?.length && !product.categories.some((category) => wanted.includes(category.toLowerCase()))) return [];
  if (!filters.price || hasForeignPrice(catalog, filters)) return product.variants;

  const stated = marketOfCurrency(catalog, filters.currency) ?? market;
  const min = convert(catalog, filters.price.min ?? 0, market, stated);
  const max = convert(catalog, filters.price.max ?? Infinity, market, stated);
  return product.variants.filter((variant) => {
    const price = priceOf(catalog, variant, market);
    return price >= min && price <= max;
  });
}

const MAX_TERMS = 12;

function termsOf(query: string): string[] {
  const words = [...new Set(fold(query).split(" ").filter(Boolean))].slice(0, MAX_TERMS);
  // Latin words match from their start, in singular or plural. Scripts without spaces match anywhere.
  return words.map((word) => (/^[a-z\d]+$/.test(word) ? ` ${word.length > 3 ? word.replace(/s$/, "") : word}` : word));
}

/** Best first. Products that hold every word win; only when there are none do those with most of them count. */
export function searchProducts(catalog: Catalog, query: string | undefined, market: Market, filters: Filters): Match[] {
  const terms = termsOf(query ?? "");
  // A lone * asks for everything.
  if (!/^\*?$/.test(query?.trim() ?? "") && terms.length === 0) return [];
  const found: (Match & { hits: number; inTitle: number })[] = [];
  for (const { product, title, text } of indexOf(catalog)) {
    const hits = terms.filter((term) => text.includes(term)).length;
    if (hits * 2 < terms.length || product.variants.every((variant) => !variant.available)) continue;
    const variants = offeredVariants(catalog, product, market, filters);
    if (variants.length > 0)
      found.push({ product, variants, hits, inTitle: terms.filter((term) => title.includes(term)).length });
  }
  const complete = found.filter((match) => match.hits === terms.length);
  return (complete.length > 0 ? complete : found).sort((a, b) => b.hits - a.hits || b.inTitle - a.inTitle);
}

/** Those whose options the query names most: the navy ones for "navy hoodie". */
export function closestVariants(variants: readonly Variant[], query = ""): Variant[] {
  const words = new Set(fold(query).split(" "));
  const scores = variants.map(
    ({ options }) =>
      fold(Object.values(options).join(" "))
        .split(" ")
        .filter((word) => word && words.has(word)).length,
  );
  const best = Math.max(...scores);
  return variants.filter((_, index) => scores[index] === best);
}
