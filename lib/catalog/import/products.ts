import { productSchema, variantSchema, type StockedProduct } from "@/lib/commerce/catalog-schema";
import type { ProductField, ProductRow } from "./columns";
import type { Numbers } from "./numbers";
import { MAX_ITEMS } from "../limits";
import { DEFAULT_STOCK, isCurrency } from "./options";
import { fail, mapAll, quote, type Place, type Reading } from "./problems";
import { requireCell } from "./table";
import { check, readBoolean, readId, readList, readPairs, slugOf } from "./values";

const listingSchema = productSchema.omit({ variants: true });

function readOptions(row: ProductRow): Record<string, string> {
  const { cells } = row;
  const pairs = readPairs(cells.options);
  if (cells.color) pairs.push(["Color", cells.color.text]);
  if (cells.size) pairs.push(["Size", cells.size.text]);
  for (const n of [1, 2, 3] as const) {
    const value = cells[`option${n}_value`];
    if (value) pairs.push([requireCell(row, `option${n}_name`).text, value.text]);
  }
  return Object.fromEntries(pairs);
}

function readListing(row: ProductRow, id: string, numbers: Numbers): StockedProduct {
  const { cells } = row;
  const listing = {
    id,
    handle: cells.handle?.text,
    title: requireCell(row, "title").text,
    description: cells.description?.text,
    categories: readList(cells.categories),
    tags: readList(cells.tags),
    image: cells.image?.text,
    methods: readList(cells.methods)
      ?.map((method) => method.toLowerCase())
      .filter((method) => method !== "none"),
    ships_separately: readBoolean(cells.ships_separately),
    excluded_markets: readList(cells.excluded_markets),
    escalation: cells.escalation?.text.toLowerCase(),
    checkout_markup: cells.checkout_markup && numbers.percent(cells.checkout_markup),
  };
  return { ...check(listingSchema, listing, (field) => row.at(field as ProductField)), variants: [] };
}

function readFixedPrices({ cells: { prices } }: ProductRow, numbers: Numbers): Record<string, number> {
  if (!prices) return {};
  const entries = readPairs(prices).map(([code, text]) => {
    const currency = code.toUpperCase();
    if (!isCurrency(currency)) fail(prices, `${quote(code)} is not a currency code such as EUR.`);
    return [currency, numbers.fixedPrice({ ...prices, text }, currency)] as const;
  });
  return Object.fromEntries(entries);
}

function readStock({ cells }: ProductRow, numbers: Numbers, { options, notes }: Reading): number {
  if (!cells.stock) {
    const stock = options.default_stock ?? DEFAULT_STOCK;
    notes.add(`Items with no stock count were given ${stock}.`);
    return stock;
  }
  const stock = numbers.count(cells.stock);
  if (stock < 0) notes.add("Items with negative stock were given 0.");
  return Math.max(stock, 0);
}

/** One row is one item. Rows that share a product id or a handle are one product, which its first row describes. */
export function readProducts(rows: ProductRow[], numbers: Numbers, reading: Reading): StockedProduct[] {
  const tooMany = rows[MAX_ITEMS];
  if (tooMany) fail(tooMany.place, `The file has more than the limit of ${MAX_ITEMS} items.`);
  const products = new Map<string, StockedProduct>();
  const owners = new Map<string, { product: string; line?: number }>();
  const itemLines = new Map<string, number | undefined>();
  const choices = new Map<string, number | undefined>();
  const broken = new Set<string>();

  // A lookup takes either kind of id, so an id may not lead to two products.
  const claim = (id: string, product: string, place: Place) => {
    const owner = owners.get(id) ?? { product, line: place.line };
    if (owner.product !== product) fail(place, `The id ${quote(id)} is already used on line ${owner.line}.`);
    owners.set(id, owner);
  };

  mapAll(rows, (row) => {
    const { cells } = row;
    const options = readOptions(row);
    const values = Object.values(options);
    const own = cells.id ?? cells.sku;
    const group = cells.product_id ?? cells.handle;
    const stem = group
      ? readId(group)
      : own && values.length === 0
        ? readId(own)
        : slugOf(requireCell(row, "title").text);
    const id = own ? readId(own) : [stem, ...values.map(slugOf)].join("-");
    const idPlace = own ?? group ?? row.at("title");
    if (!id) fail(idPlace, "No id can be made from this title. Add an id column.");
    if (itemLines.has(id)) fail(idPlace, `The id ${quote(id)} is already used on line ${itemLines.get(id)}.`);
    itemLines.set(id, row.place.line);

    const productId = cells.product_id ? stem : `prod_${stem}`;
    if (broken.has(productId)) return;
    broken.add(productId);
    const product = products.get(productId) ?? readListing(row, productId, numbers);
    broken.delete(productId);
    products.set(productId, product);
    claim(productId, productId, group ?? idPlace);
    claim(id, productId, idPlace);
    if (values.length > 0) {
      const choice = JSON.stringify([productId, options]);
      if (choices.has(choice)) fail(idPlace, `This product has the same options on line ${choices.get(choice)}.`);
      choices.set(choice, row.place.line);
    }

    const title = cells.title?.text ?? product.title;
    const variant = {
      id,
      title: cells.variant_title?.text ?? (title === product.title ? [title, ...values].join(", ") : title),
      sku: cells.sku && readId(cells.sku),
      options,
      price: numbers.price(requireCell(row, "price")),
      list_price: cells.list_price && numbers.price(cells.list_price),
      prices: readFixedPrices(row, numbers),
      stock: readStock(row, numbers, reading),
      available: readBoolean(cells.available),
      image: cells.variant_image?.text ?? (cells.image?.text === product.image ? undefined : cells.image?.text),
    };
    const sources: Record<string, Place | undefined> = {
      id: idPlace,
      title: cells.variant_title,
      image: cells.variant_image,
    };
    product.variants.push(check(variantSchema, variant, (field) => sources[field] ?? row.at(field as ProductField)));
  });
  return [...products.values()];
}
