import type { Basket, BasketInput, Terms } from "@/lib/commerce/basket";
import type { World } from "@/lib/commerce/catalog";
import type { BasketView } from "@/lib/commerce/views";
import type { Work } from "./work";

/** The storefront can do all that a platform can. */
export const STOREFRONT_TERMS: Terms = {
  fulfillment: true,
  multi_group: false,
  discounts: true,
  payment_actions: false,
  ignores_email: true,
};

export function worldFor(work: Work, basket: Basket | undefined, input?: BasketInput): Promise<World> {
  const held = basket?.lines.map((line) => line.item.id) ?? [];
  return work.world([...held, ...(input?.lines.map((line) => line.item_id) ?? [])]);
}

export function searchTerms({
  buyer,
  line_items,
}: Pick<BasketView, "buyer"> & { line_items: { item: { id: string; title: string } }[] }): (string | undefined)[] {
  return [
    buyer?.email,
    buyer?.first_name,
    buyer?.last_name,
    ...line_items.flatMap(({ item }) => [item.id, item.title]),
  ];
}
