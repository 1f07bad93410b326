import { PLAIN, SHOPIFY, SHOPIFY_MARKS, type ProductRow } from "./columns";
import { Numbers } from "./numbers";
import type { ImportOptions } from "./options";
import { fail, type Reading } from "./problems";
import { fromShopify } from "./shopify";
import { hasHeader, noteUnused, readTable } from "./table";

export interface ProductSheet {
  format: "csv" | "shopify";
  rows: ProductRow[];
  numbers: Numbers;
}

interface Source {
  file?: string;
  storeCurrency: string;
  /** The unit of whole-number prices in a plain file, where the caller knows it. */
  unit?: ImportOptions["price_unit"];
}

/** Finds the product rows of a plain or a Shopify file, and how their numbers are written. */
export function readSheet(text: string, { file, storeCurrency, unit }: Source, reading: Reading): ProductSheet {
  const sheet = (format: ProductSheet["format"], rows: ProductRow[], header: ProductRow["cells"]["price"]) => {
    if (rows.length === 0) fail({ file, line: header?.line }, "There are no products below the header.");
    const column = (field: "price" | "list_price" | "currency") => rows.flatMap(({ cells }) => cells[field] ?? []);
    const prices = {
      cells: [...column("price"), ...column("list_price")],
      currencies: column("currency"),
      header,
      unit: format === "shopify" ? "major" : unit,
    };
    return { format, rows, numbers: new Numbers(prices, reading.options, storeCurrency) };
  };
  if (hasHeader(text, SHOPIFY_MARKS)) {
    const table = readTable(text, SHOPIFY, file);
    return sheet("shopify", fromShopify(table, reading), table.headers.price);
  }
  const table = readTable(text, PLAIN, file);
  noteUnused(table, reading, file);
  return sheet("csv", table.rows, table.headers.price);
}
