import { saveCart } from "@/lib/shop/carts";
import { loadCheckout, saveCheckout } from "@/lib/shop/checkout-store";
import type { Work } from "@/lib/shop/work";

/** What a page reports of itself once it runs, which a link preview's fetch does not. */
export const MILESTONES = {
  cart: {
    opened: "Opened the cart page",
    embedded: "Opened the embedded cart",
    finished: "Finished the embedded cart",
  },
  checkout: {
    opened: "Opened the checkout page",
    embedded: "Opened the embedded checkout",
    challenged: "Opened the 3-D Secure challenge",
  },
} as const;

/** Only a handoff is worth a line on the timeline, and a reload is not worth a second. */
export async function noteOnTimeline(work: Work, kind: "cart" | "checkout", id: string, action: string): Promise<void> {
  const { value, platform, history } = await work.load(kind, id);
  if (!platform || history.at(-1)?.action === action) return;
  const step = { action, changes: [] };
  if (value.kind === "cart") await saveCart(work, value, step);
  else {
    const checkout = await loadCheckout(work, id);
    await saveCheckout(work, checkout, checkout, step);
  }
}
