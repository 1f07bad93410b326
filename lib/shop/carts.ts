import type { BasketInput, Terms } from "@/lib/commerce/basket";
import * as rules from "@/lib/commerce/cart";
import { describeChanges } from "@/lib/commerce/changes";
import { NotFound } from "@/lib/commerce/messages";
import type { CartView } from "@/lib/commerce/views";
import { newId } from "@/lib/sandbox/ids";
import { searchTerms, worldFor } from "./baskets";
import type { Actor, Stored } from "./records";
import type { Step, Work } from "./work";

export async function viewCart(work: Work, cart: rules.Cart): Promise<CartView> {
  return rules.viewCart(cart, await worldFor(work, cart));
}

/** `before` is what the step's changes are measured from. */
export async function saveCart(work: Work, cart: rules.Cart, step?: Step, before?: CartView): Promise<CartView> {
  const view = await viewCart(work, cart);
  const listing = {
    state: cart.state,
    terms: searchTerms(view),
    dueAt: cart.state === "open" ? cart.expires_at : undefined,
  };
  work.save(cart, listing, step && { changes: describeChanges(before, view), ...step }, work.visit.platform);
  return view;
}

/** Unknown, expired, cancelled and cleared carts are all alike to the protocol. */
export async function loadOpenCart(work: Work, id: string): Promise<Stored<rules.Cart>> {
  const stored = await work.find("cart", id);
  if (stored && rules.cartStatus(stored.value, work.now) === "open") return stored;
  throw new NotFound(`The cart "${id}" was not found. It may have expired, been cancelled or been checked out.`);
}

export async function createCart(work: Work, input: BasketInput, terms: Terms): Promise<CartView> {
  const expiresAt = work.now + work.visit.sandbox.settings.cart_ttl_seconds * 1000;
  const cart = rules.createCart(newId("cart"), input, terms, expiresAt, await worldFor(work, undefined, input));
  return saveCart(work, cart, { action: "Created the cart" });
}

export async function getCart(work: Work, id: string): Promise<CartView> {
  return viewCart(work, (await loadOpenCart(work, id)).value);
}

/** With no `terms`, the cart keeps those it has. */
export async function updateCart(work: Work, id: string, input: BasketInput, terms?: Terms): Promise<CartView> {
  const { value: cart } = await loadOpenCart(work, id);
  const world = await worldFor(work, cart, input);
  const updated = rules.updateCart({ ...cart, terms: terms ?? cart.terms }, input, world);
  return saveCart(work, updated, { action: "Updated the cart" }, rules.viewCart(cart, world));
}

export async function cancelCart(work: Work, id: string): Promise<CartView> {
  const { value: cart } = await loadOpenCart(work, id);
  return saveCart(work, { ...cart, state: "canceled" }, { action: "Cancelled the cart", changes: [] });
}

export async function expireCart(work: Work, id: string, actor?: Actor): Promise<CartView> {
  const { value: cart } = await loadOpenCart(work, id);
  return saveCart(work, { ...cart, expires_at: work.now }, { action: "Expired the cart", changes: [], actor });
}
