import { loadCheckout } from "./checkout-store";
import type { Activity, Kind, Stored } from "./records";
import type { Work } from "./work";

export type TimelineEntry = Activity & { resource_id: string };

/** The cart, the checkout and the order that one resource belongs with, as far as they exist. */
export async function journeyOf(work: Work, kind: Kind, id: string): Promise<Stored[]> {
  const { value } = await work.load(kind, id);
  const checkoutId = value.kind === "checkout" ? id : value.checkout_id;
  const known = checkoutId !== undefined && (await work.find("checkout", checkoutId));
  const checkout = known ? await loadCheckout(work, checkoutId) : undefined;
  const cartId = value.kind === "cart" ? id : value.cart_id;
  const orderId = value.kind === "order" ? id : checkout?.frozen?.order?.id;
  const journey = [
    cartId === undefined ? undefined : await work.find("cart", cartId),
    checkout && (await work.find("checkout", checkout.id)),
    orderId === undefined ? undefined : await work.find("order", orderId),
  ];
  return journey.filter((stored) => stored !== undefined);
}

/** Oldest first: what each step of a journey changed, and the scenarios that fired on its requests. */
export async function timelineOf(work: Work, journey: readonly Stored[]): Promise<TimelineEntry[]> {
  const { runtime, sandbox } = work.visit;
  const requests = await runtime.journal.all(sandbox, {
    resourceIds: journey.map(({ value }) => value.id),
    scenario: true,
  });
  const firings = requests.flatMap(({ at, id, scenarios, resource_id = "", operation }) =>
    scenarios.map(({ type }): TimelineEntry => {
      return {
        at,
        actor: "scenario",
        action: `${type} fired on ${operation}`,
        changes: [],
        request_id: id,
        resource_id,
      };
    }),
  );
  const steps = journey.flatMap(({ value, history }) =>
    history.map((activity) => ({ ...activity, resource_id: value.id })),
  );
  // Within one commit, what someone did comes before what the store did in consequence.
  const consequence = (entry: TimelineEntry): number => Number(entry.actor === "system");
  return [...firings, ...steps].sort((a, b) => a.at.localeCompare(b.at) || consequence(a) - consequence(b));
}
