export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function at(value: unknown, ...path: (string | number)[]): unknown {
  return path.reduce<unknown>(
    (parent, key) => (typeof parent === "object" && parent !== null ? (parent as JsonObject)[key] : undefined),
    value,
  );
}

/** The capability entries that a body lists, from either the array or the map form. */
export function listedCapabilities(body: unknown): [name: string, entry: unknown][] {
  const listed = at(body, "ucp", "capabilities");
  if (!isObject(listed)) return list(listed).map((entry) => [String(at(entry, "name")), entry]);
  return Object.entries(listed).flatMap(([name, entries]) =>
    list(entries).map((entry): [string, unknown] => [name, entry]),
  );
}
