import { at, list } from "./json";

const DISCOUNTS = ["discount", "items_discount"];

const amountOf = (entry: unknown): number => Number(at(entry, "amount"));
const sum = (entries: unknown[]): number => entries.reduce<number>((total, entry) => total + amountOf(entry), 0);
const ofType = (totals: unknown, ...types: string[]): unknown[] =>
  list(totals).filter((entry) => types.includes(String(at(entry, "type"))));

function differ(path: string, stated: number, computed: number, parts: string): string[] {
  return stated === computed ? [] : [`${path} is ${stated}, but ${parts} come to ${computed}`];
}

/** The arithmetic that the spec demands and JSON Schema cannot express. */
export function totalsFaults(body: unknown, positiveDiscounts: boolean): string[] {
  const totals = at(body, "totals");
  if (!totals) return [];
  const lines = list(at(body, "line_items")).map((line) => at(line, "totals"));

  return [
    ...(ofType(totals, "total").length === 1 ? [] : ["$.totals needs exactly one total"]),
    ...receiptFaults("$.totals", totals, positiveDiscounts),
    ...lines.flatMap((line, index) => receiptFaults(`$.line_items[${index}].totals`, line, positiveDiscounts)),
    ...differ(
      "$.totals items_discount",
      sum(ofType(totals, "items_discount")),
      sum(lines.flatMap((line) => ofType(line, "items_discount"))),
      "the lines' discounts",
    ),
    ...list(at(body, "discounts", "applied")).flatMap((discount, index) => {
      const allocations = list(at(discount, "allocations"));
      const path = `$.discounts.applied[${index}].amount`;
      return allocations.length ? differ(path, amountOf(discount), sum(allocations), "its allocations") : [];
    }),
  ];
}

function receiptFaults(path: string, totals: unknown, positiveDiscounts: boolean): string[] {
  const faults = list(totals).flatMap((entry, index) => {
    const lines = list(at(entry, "lines"));
    return lines.length ? differ(`${path}[${index}].amount`, amountOf(entry), sum(lines), "its lines") : [];
  });
  const [total] = ofType(totals, "total");
  const parts = list(totals).filter((entry) => entry !== total);
  if (!total || parts.length === 0) return faults;
  const computed = sum(parts) - (positiveDiscounts ? 2 * sum(ofType(parts, ...DISCOUNTS)) : 0);
  return [...faults, ...differ(`${path} total`, amountOf(total), computed, "the other entries")];
}
