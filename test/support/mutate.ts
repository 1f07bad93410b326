import fc from "fast-check";
import type { Json } from "./agent";

export const HOSTILE_TEXT = [
  "",
  " ",
  "\0",
  "a\0b",
  "\ud800",
  "x\udfffy",
  "__proto__",
  "constructor",
  "%",
  "\\",
  "'; --",
  "<b>",
  "\r\n",
  "😀".repeat(120),
  "9".repeat(300),
];
const HOSTILE_VALUES = [
  null,
  true,
  0,
  -1,
  1.5,
  2 ** 31,
  2 ** 53 - 1,
  1e308,
  [],
  [null],
  [[]],
  {},
  JSON.parse('{"__proto__":{"id":1}}'),
  "x".repeat(5000),
];

function placesIn(value: Json, path: string[] = []): string[][] {
  const inner = typeof value === "object" && value !== null ? Object.keys(value) : [];
  return [path, ...inner.flatMap((key) => placesIn(value[key], [...path, key]))];
}

function changed(value: Json, [key, ...rest]: string[], change: (old: Json) => Json): Json {
  if (key === undefined) return change(value);
  if (typeof value !== "object" || value === null) return value;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: changed(value[key], rest, change) });
}

const change = fc.oneof(
  // Text is the likeliest to pass validation and reach the database.
  {
    weight: 6,
    arbitrary: fc.constantFrom(...HOSTILE_TEXT).map((text) => (old: Json) => (typeof old === "string" ? text : old)),
  },
  { weight: 3, arbitrary: fc.constantFrom(...HOSTILE_VALUES, ...HOSTILE_TEXT, undefined).map((value) => () => value) },
  { weight: 1, arbitrary: fc.constant((old: Json) => (Array.isArray(old) ? [...old, ...old] : [old])) },
);

/** `count` variations of a valid value, the same ones on every run, each with up to three places changed. */
export function mutations(valid: Json, count: number, seed: number): Json[] {
  const edits = fc.array(fc.tuple(fc.constantFrom(...placesIn(valid)), change), { minLength: 1, maxLength: 3 });
  return fc
    .sample(edits, { seed, numRuns: count, unbiased: true })
    .map((list) => list.reduce((value, [path, how]) => changed(value, path, how), valid));
}
