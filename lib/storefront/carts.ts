import { cartStatus, type Cart } from "@/lib/commerce/cart";
import { Refusal } from "@/lib/commerce/messages";
import type { CartView } from "@/lib/commerce/views";
import { STOREFRONT_TERMS } from "@/lib/shop/baskets";
import { createCart, loadOpenCart, updateCart } from "@/lib/shop/carts";
import type { Work } from "@/lib/shop/work";
import { asInput, refuseRejectedCode, withAddition, withEdit } from "./basket-edits";
import type { Addition, BasketEdit } from "./edits";

export function unlessRefused<T>(attempt: Promise<T>): Promise<T | undefined> {
  return attempt.catch((error) => (error instanceof Refusal ? undefined : Promise.reject(error)));
}

export async function findOpenCart(work: Work, id: string | undefined): Promise<Cart | undefined> {
  const cart = id === undefined ? undefined : (await work.find("cart", id))?.value;
  return cart && cartStatus(cart, work.now) === "open" ? cart : undefined;
}

/** Starts a new cart unless `id` names an open one. */
export async function addToCart(work: Work, id: string | undefined, addition: Addition): Promise<CartView> {
  const cart = await findOpenCart(work, id);
  if (!cart) return createCart(work, { lines: [addition] }, STOREFRONT_TERMS);
  const view = await updateCart(work, cart.id, withAddition(cart, addition));
  const path = `$.line_items[${view.line_items.findIndex(({ item }) => item.id === addition.item_id)}]`;
  const unobtainable = view.messages.find((message) => message.type === "error" && message.path === path);
  if (unobtainable) throw new Refusal(unobtainable);
  return view;
}

export async function editCart(work: Work, id: string, edit: BasketEdit): Promise<void> {
  const view = await updateCart(work, id, withEdit((await loadOpenCart(work, id)).value, edit));
  if (edit.type === "add_code") refuseRejectedCode(view);
}

/** A new cart with what an earlier cart or checkout held, as far as the store still lists it. */
export async function startAgain(work: Work, kind: "cart" | "checkout", id: string): Promise<CartView> {
  const { value: basket } = await work.load(kind, id);
  const { catalog } = await work.world([]);
  const input = asInput(basket);
  const lines = input.lines.filter((line) => catalog.items.has(line.item_id));
  return createCart(work, { ...input, lines, codes: basket.codes }, STOREFRONT_TERMS);
}
