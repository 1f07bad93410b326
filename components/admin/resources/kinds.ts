import { CreditCard, Package, ShoppingCart } from "lucide-react";
import { orderStatusSchema } from "@/lib/commerce/order";
import { cartViewSchema, checkoutStatusSchema } from "@/lib/commerce/views";
import type { Cart, Checkout, Order, Reply } from "@/lib/control/client";
import type { Topic } from "@/lib/db/events";

/** Keyed by the name of the list, in the dashboard's paths and in the control client alike. */
export const KINDS = {
  carts: {
    noun: "cart",
    title: "Cart",
    icon: ShoppingCart,
    statuses: cartViewSchema.shape.status.options,
    source: "One appears here as soon as an agent calls create_cart, or a buyer adds an item in the storefront.",
  },
  checkouts: {
    noun: "checkout",
    title: "Checkout",
    icon: CreditCard,
    statuses: ["open", ...checkoutStatusSchema.options],
    source: "One appears here as soon as an agent calls create_checkout, or a buyer checks out a cart.",
  },
  orders: {
    noun: "order",
    title: "Order",
    icon: Package,
    statuses: orderStatusSchema.options,
    source: "One appears here as soon as an agent or a buyer completes a checkout.",
  },
} as const;

export type Kind = keyof typeof KINDS;
export type Resource = Cart | Checkout | Order;
export type ResourceRow = Reply<`GET /${Kind}`>["data"][number];

/** Carts and checkouts are priced from the catalog on every read, and each kind can change the next. */
export const RESOURCE_TOPICS: Topic[] = ["cart", "checkout", "order", "catalog"];

/** Expiry changes a status with no write, and so with no event. */
export const EXPIRY_POLL = { refetchInterval: 5000 };

export function isOrder<R extends ResourceRow>(resource: R): resource is Extract<R, { kind: "order" }> {
  return "kind" in resource;
}

export function isCheckout<R extends ResourceRow>(resource: R): resource is Extract<R, { fulfillment: unknown }> {
  return "fulfillment" in resource;
}

/** Whether a cart or a checkout can still be changed. */
export function isOpen({ status }: ResourceRow): boolean {
  return ["open", "incomplete", "requires_escalation", "ready_for_complete"].includes(status);
}

/** To the protocol an expired checkout is canceled, but a person wants to know which it was. */
export function statusOf(resource: ResourceRow): string {
  return isCheckout(resource) && resource.expired ? "expired" : resource.status;
}

export function quantityOf({ quantity }: ResourceRow["line_items"][number]): number {
  return typeof quantity === "number" ? quantity : quantity.original;
}
