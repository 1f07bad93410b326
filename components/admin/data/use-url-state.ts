"use client";

import { useSearchParams } from "next/navigation";

type Values<Key extends string> = Partial<Record<Key, string>>;

/** Keeps filters and selections in the query string, so that any view is a link. An empty value removes its key. */
export function useUrlState<Key extends string>(...keys: Key[]): [Values<Key>, (changes: Values<Key>) => void] {
  const params = useSearchParams();
  const values: Values<Key> = {};
  for (const key of keys) values[key] = params.get(key) || undefined;
  return [values, update];
}

function update(changes: Values<string>): void {
  const url = new URL(window.location.href);
  for (const [key, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(key, value);
    else url.searchParams.delete(key);
  }
  window.history.replaceState(null, "", url);
}
