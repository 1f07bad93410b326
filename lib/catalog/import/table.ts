import { CsvError, parse } from "csv-parse/sync";
import { unguardFormula } from "../formulas";
import { MAX_ITEMS } from "../limits";
import { fail, mapAll, quote, type Place, type Reading } from "./problems";

export interface Cell extends Place {
  text: string;
}

/** A blank cell is absent from `cells`. */
export interface Row<F extends string> {
  place: Place;
  cells: Partial<Record<F, Cell>>;
  /** Where a field is, or would be, in this row. */
  at(field: F): Place;
}

export interface Layout<F extends string> {
  /** Each field's accepted headers, best first, with no case, spaces or punctuation. */
  columns: Record<F, string>;
  /** The header has at least one field of each group. */
  required: NoInfer<F>[][];
}

export interface Table<F extends string> {
  rows: Row<F>[];
  headers: Partial<Record<F, Cell>>;
  /** Headers that mean nothing to the layout. */
  unused: string[];
}

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_SEARCH_LINES = 30;
const MAX_COLUMNS = 1000;
/** A Shopify export has a row for each extra picture too. */
const MAX_ROWS = MAX_ITEMS * 4;
const CSV = { relax_quotes: true, relax_column_count: true, ltrim: true };

const bare = (header: string): string => header.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

function clean(text: string): string {
  const trimmed = text.replace(/^[\u200b\ufeff]+/, "").trim();
  // Spreadsheet exports write ="007" to keep leading zeros.
  return /^="([^"]*)"$/.exec(trimmed)?.[1] ?? unguardFormula(trimmed);
}

/** Each field's column. A remark in brackets or a currency after the name, as in "Price (EUR)", is allowed. */
function matchColumns<F extends string>(headers: string[], layout: Layout<F>): Map<F, number> {
  const exact = headers.map(bare);
  const loose = headers.map((header) =>
    bare(header.slice(0, 200).replace(/[([].*|(?<=price)[\s_-](in )?[a-z]{3}$/i, "")),
  );
  const found = new Map<F, number>();
  for (const names of [exact, loose]) {
    for (const [field, accepted] of Object.entries(layout.columns) as [F, string][]) {
      const taken = [...found.values()];
      const indexes = accepted.split(" ").map((name) => names.indexOf(name));
      const index = indexes.find((candidate) => candidate >= 0 && !taken.includes(candidate));
      if (index !== undefined && !found.has(field)) found.set(field, index);
    }
  }
  return found;
}

/** Looks past a title or a `sep=` line for the first line that is a header under some delimiter. */
function findHeader<F extends string>(text: string, layout: Layout<F>) {
  let offset = 0;
  let closest = { line: 1, matches: 0, missing: layout.required };
  for (const [index, content] of text.split("\n", HEADER_SEARCH_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const start = text.slice(offset, offset + 20_000);
      const [headers = []] = parse(start, { ...CSV, delimiter, to: 1, skip_records_with_error: true });
      const columns = matchColumns(headers.slice(0, MAX_COLUMNS).map(clean), layout);
      const missing = layout.required.filter((group) => !group.some((field) => columns.has(field)));
      if (missing.length === 0) return { line: index + 1, offset, delimiter, columns };
      if (columns.size > closest.matches) closest = { line: index + 1, matches: columns.size, missing };
    }
    offset += content.length + 1;
  }
  return closest;
}

export function hasHeader<F extends string>(text: string, layout: Layout<F>): boolean {
  return "columns" in findHeader(text, layout);
}

function readRecords(text: string, delimiter: string, firstLine: number, file?: string) {
  const records: { line: number; values: string[] }[] = [];
  let line = firstLine;
  const keep = (values: string[], { lines }: { lines: number }) => {
    if (records.length > MAX_ROWS) fail({ file, line }, `The file has more than ${MAX_ROWS} rows.`);
    const start = lines + firstLine - values.join("").split("\n").length;
    if (values.some((value) => value.trim())) records.push({ line: start, values: values.map(clean) });
    line = firstLine + lines;
    return null;
  };
  try {
    parse(text, { ...CSV, delimiter, record_delimiter: "\n", skip_empty_lines: true, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const column = typeof error.index === "number" ? error.index + 1 : undefined;
    const unclosed = error.code === "CSV_QUOTE_NOT_CLOSED";
    fail(
      { file, line, column },
      unclosed ? "A quote opens here and never closes." : `This is not valid CSV (${error.code}).`,
    );
  }
  return records;
}

export function readTable<F extends string>(text: string, layout: Layout<F>, file?: string): Table<F> {
  const header = findHeader(text, layout);
  if (!("columns" in header)) {
    const names = header.missing.map(([field]) => `"${field}"`).join(" and ");
    fail({ file, line: header.line }, `There is no header row with ${names}. Add one, or rename the columns.`);
  }
  const [first, ...records] = readRecords(text.slice(header.offset), header.delimiter, header.line, file);
  const names = first?.values ?? [];
  const width = names.findLastIndex(Boolean) + 1;
  const columns = [...header.columns];
  for (const [, index] of columns) {
    const again = names.findLastIndex((name) => bare(name) === bare(names[index] ?? ""));
    if (again > index)
      fail(
        { file, line: header.line, column: again + 1 },
        `There are two ${quote(names[again] ?? "")} columns. Remove one.`,
      );
  }

  const toRow = ({ line, values }: { line: number; values: string[] }): Row<F> => {
    const extra = values.findIndex((value, index) => value && index >= width);
    if (extra >= 0) {
      fail(
        { file, line, column: extra + 1 },
        `${quote(values[extra] ?? "")} is past the last header. Put quotes around a value that contains ${quote(header.delimiter)}.`,
      );
    }
    const at = (field: F): Place => {
      const index = header.columns.get(field);
      return index === undefined ? { file, line } : { file, line, column: index + 1, field: names[index] };
    };
    const cells: Row<F>["cells"] = {};
    for (const [field, index] of columns) {
      const value = values[index];
      if (value) cells[field] = { file, line, column: index + 1, field: names[index], text: value };
    }
    return { place: { file, line }, cells, at };
  };
  const repeatsHeader = ({ values }: { values: string[] }) =>
    columns.every(([, index]) => values[index] === names[index]);
  return {
    rows: mapAll(
      records.filter((record) => !repeatsHeader(record)),
      toRow,
    ),
    headers: toRow({ line: header.line, values: names }).cells,
    unused: names.filter((name, index) => name && !columns.some(([, used]) => used === index)),
  };
}

export function noteUnused({ unused }: Table<string>, { notes }: Reading, file?: string): void {
  if (unused.length === 0) return;
  notes.add(
    `These columns${file ? ` of ${file}` : ""} were not imported: ${unused.slice(0, 20).map(quote).join(", ")}.`,
  );
}

export function requireCell<F extends string>(row: Row<F>, field: F): Cell {
  return row.cells[field] ?? fail(row.at(field), `The ${field.replaceAll("_", " ")} is missing.`);
}
