import { notFound } from "next/navigation";
import { cache } from "react";
import { getPageContext } from "@/lib/http/page-context";
import type { Shop } from "@/lib/storefront/browse";

export type SearchParams = Promise<Record<string, string | string[] | undefined>>;

export interface StorePageProps<Param extends string = never> {
  params: Promise<Record<Param, string>>;
  searchParams: SearchParams;
}

/** Reads the store's API once per page request. Undefined when there is no such thing. */
export const find = cache(async <T>(path: string): Promise<T | undefined> => {
  const response = await (await getPageContext()).fetch(`/api/store${path}`);
  if (response.status === 404) return undefined;
  if (!response.ok) throw new Error(`The store answered ${response.status} for ${path}.`);
  return (await response.json()) as T;
});

export async function load<T>(path: string): Promise<T> {
  return (await find<T>(path)) ?? notFound();
}

export function loadShop(): Promise<Shop> {
  return load<Shop>("/shop");
}

export async function queryOf(searchParams: SearchParams): Promise<URLSearchParams> {
  const entries = Object.entries(await searchParams);
  return new URLSearchParams(entries.flatMap(([name, values]) => [values ?? []].flat().map((value) => [name, value])));
}
