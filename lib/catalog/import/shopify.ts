import { decodeHTML } from "entities";
import type { ProductRow, ShopifyField } from "./columns";
import { mapAll, type Reading } from "./problems";
import { requireCell, type Cell, type Row, type Table } from "./table";
import { readBoolean } from "./values";

type ShopifyRow = Row<ShopifyField>;

const MAX_DESCRIPTION = 10_000;

/** The words of a product's HTML body. The result is only ever shown as text. */
function textOf(html: string): string {
  const text = html
    .replace(/<!--[^]*?(-->|$)|<(script|style)\b[^]*?(<\/\2>|$)/gi, "")
    .replace(/\s+/g, " ")
    .replace(/<(br|\/?(p|div|li|tr|h\d))\b[^<>]*>/gi, "\n")
    .replace(/<\/t[dh]>/gi, " ")
    .replace(/<\/?[a-z][^<>]*>/gi, "");
  return decodeHTML(text)
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}

const withText = (cell: Cell | undefined, text: string | undefined): Cell | undefined =>
  cell && text ? { ...cell, text } : undefined;

function describe(body: Cell | undefined, { notes }: Reading): Cell | undefined {
  const text = textOf(body?.text ?? "");
  if (text.length > MAX_DESCRIPTION) notes.add(`Descriptions were cut to ${MAX_DESCRIPTION} characters.`);
  return withText(body, text.slice(0, MAX_DESCRIPTION).replace(/\p{Cs}$/u, ""));
}

/** Shopify guards numeric SKUs from spreadsheets with an apostrophe. */
const skuOf = (row: ShopifyRow): string | undefined => row.cells.sku?.text.replace(/^'/, "");

/** Restates a Shopify export as rows of the plain format. */
export function fromShopify({ rows, headers }: Table<ShopifyField>, reading: Reading): ProductRow[] {
  // The other rows only add pictures.
  const variants = rows.filter(({ cells }) => cells.title ?? cells.price ?? cells.sku ?? cells.option1_value);
  const firstRows = new Map<string, ShopifyRow>();
  const skuUses = new Map<string | undefined, number>();
  for (const row of variants) {
    skuUses.set(skuOf(row), (skuUses.get(skuOf(row)) ?? 0) + 1);
    const handle = row.cells.handle?.text ?? "";
    // Sorting the sheet can move a product's own row below its variants.
    if (!firstRows.get(handle)?.cells.title) firstRows.set(handle, row);
  }
  const described = new Set<string>();

  return mapAll(variants, (row): ProductRow => {
    const { cells } = row;
    const handle = requireCell(row, "handle");
    const first = (firstRows.get(handle.text) ?? row).cells;
    const description = described.has(handle.text) ? undefined : describe(first.body, reading);
    described.add(handle.text);
    const sku = skuOf(row);
    const sharesSku = sku !== undefined && skuUses.get(sku) !== 1;
    if (sharesSku)
      reading.notes.add("Items that share a SKU were given ids made of their handle and options, and no SKU.");
    const listed = readBoolean(first.published) !== false && !/^(draft|archived)$/i.test(first.status?.text ?? "");
    const untracked = headers.tracker && !cells.tracker && Number(cells.stock?.text ?? 0) <= 0;
    const category = first.type ?? withText(first.category, first.category?.text.split(">").at(-1)?.trim());
    return {
      place: row.place,
      at: (field) => row.at(field as ShopifyField),
      cells: {
        handle,
        title: first.title,
        description,
        categories: withText(category, JSON.stringify([category?.text])),
        tags: first.tags,
        image: first.image,
        methods: readBoolean(cells.requires_shipping) === false ? withText(cells.requires_shipping, "none") : undefined,
        sku: sharesSku ? undefined : withText(cells.sku, sku),
        price: cells.price,
        list_price: /[1-9]/.test(cells.list_price?.text ?? "") ? cells.list_price : undefined,
        stock: untracked ? undefined : cells.stock,
        available: withText(handle, String(listed)),
        variant_image: cells.variant_image,
        option1_name: first.option1_name,
        option2_name: first.option2_name,
        option3_name: first.option3_name,
        option1_value: /^default title$/i.test(cells.option1_value?.text ?? "") ? undefined : cells.option1_value,
        option2_value: cells.option2_value,
        option3_value: cells.option3_value,
      },
    };
  });
}
