import { notFound } from "next/navigation";
import { embeddingOf, type Embedding } from "@/lib/embedded/bindings";
import { resourcePath } from "./api";
import { find, queryOf, type StorePageProps } from "./load";

type Basket<State> = { state: State; embedding?: Embedding } | { state?: undefined; embedding: Embedding };

/** An unknown id is a 404 page, except to a host, which is told in its own protocol. */
export async function loadBasket<State>(
  kind: Embedding["kind"],
  { params, searchParams }: StorePageProps<"id">,
): Promise<Basket<State>> {
  const embedding = embeddingOf(kind, await queryOf(searchParams));
  const state = await find<State>(resourcePath(kind, (await params).id, embedding?.version));
  if (state) return { state, embedding };
  return embedding ? { embedding } : notFound();
}
