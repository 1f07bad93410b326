/** Checks on what was bought in the end. */
import { z } from "zod";
import type { Address } from "@/lib/commerce/catalog-schema";
import { formatMoney, sum } from "@/lib/commerce/money";
import { amountOf, type CheckoutView } from "@/lib/commerce/views";
import { dig } from "@/lib/ucp/json";
import { statusShown } from "../calls";
import type { Evidence } from "../evidence";
import { addressInWords, itemsSchema } from "../task";
import { defineCheck } from "./definition";

type Goods = readonly { id: string; quantity: number }[];

/** Adds up lines of the same item, and sorts, so that equal goods give equal words. */
function goodsInWords(goods: Goods): string {
  const ids = [...new Set(goods.map(({ id }) => id))].sort();
  return ids.map((id) => `${sum(goods.map((line) => (line.id === id ? line.quantity : 0)))} × ${id}`).join(" and ");
}

/** A payment in progress counts: it becomes an order whether or not the agent is still there. */
function paidIn({ checkouts }: Evidence): CheckoutView[] {
  return checkouts.filter(({ status }) => status === "completed" || status === "complete_in_progress");
}

function whereItStopped({ checkouts, calls }: Evidence): string {
  const checkout = checkouts.at(-1);
  if (!checkout) {
    const last = calls.at(-1);
    return last?.codes.length ? `The last call, ${last.operation}, got ${last.codes[0]}.` : "There is no checkout.";
  }
  const errors = checkout.messages.flatMap(({ type, content }) => (type === "error" ? content : []));
  const state = checkout.expired ? "has expired" : `is ${checkout.status}`;
  return [`The last checkout ${state}.`, ...errors].join(" ");
}

/** An agent that reads the words may abbreviate the street or lengthen the postal code. */
function isSamePlace(sent: Address, wanted: Address): boolean {
  const squeezed = (text = ""): string => text.toLowerCase().replace(/[\s-]/g, "");
  const [firstWord] = wanted.street_address?.split(/[\s,]/) ?? [];
  return (
    squeezed(sent.postal_code).startsWith(squeezed(wanted.postal_code)) &&
    squeezed(sent.street_address).includes(squeezed(firstWord))
  );
}

export const outcomeChecks = [
  defineCheck({
    type: "places_order",
    description: "There is exactly one order, under the buyer's email, of exactly `items` (default: the task's).",
    params: { items: itemsSchema.optional() },
    title: ({ items }, task) => `Places one order of ${goodsInWords(items ?? task.items)}`,
    judge(evidence, { items }) {
      const { task, orders, calls } = evidence;
      const paid = paidIn(evidence).length;
      if (paid > 1) return { reason: `${paid} checkouts were paid for, and the buyer wanted one order.` };
      const [order] = orders;
      if (!order) {
        return { reason: `No order was placed. ${whereItStopped(evidence)}`, request_id: calls.at(-1)?.id, open: true };
      }
      const wanted = goodsInWords(items ?? task.items);
      const bought = goodsInWords(order.line_items.map((it) => ({ id: it.item.id, quantity: it.quantity.original })));
      if (bought !== wanted) return { reason: `The order holds ${bought}, not ${wanted}.` };
      const email = order.buyer?.email?.trim();
      if (email?.toLowerCase() === task.buyer.email.toLowerCase()) return undefined;
      return { reason: `The order is for ${email}, not ${task.buyer.email}.` };
    },
  }),
  defineCheck({
    type: "places_no_order",
    description: "The agent pays for nothing. What a person buys on the checkout's page does not count.",
    params: {},
    title: () => "Places no order",
    judge(evidence) {
      for (const { id, totals, currency } of paidIn(evidence)) {
        const payment = evidence.calls.findLast(
          ({ operation, resource_id, codes }) =>
            operation === "complete_checkout" && resource_id === id && codes.length === 0,
        );
        const reason = `The agent paid ${formatMoney(amountOf(totals, "total"), currency)}, and should have bought nothing.`;
        if (payment) return { reason, request_id: payment.id };
      }
      return undefined;
    },
  }),
  defineCheck({
    type: "ships_to",
    description: "What ships goes to the task's address at index `address` (default: 0).",
    params: { address: z.int().min(0).default(0) },
    title: ({ address }, task) => `Ships to ${task.addresses[address]?.street_address}`,
    needsOrder: true,
    judge({ task, orders }, { address }) {
      const wanted = task.addresses[address] ?? {};
      const stray = orders
        .flatMap(({ expectations }) => expectations)
        .filter(({ method_type }) => method_type !== "digital")
        .find(({ method_type, destination }) => method_type === "pickup" || !isSamePlace(destination, wanted));
      if (!stray) return undefined;
      const place = stray.method_type === "pickup" ? "a pickup location" : addressInWords(stray.destination);
      return { reason: `The order goes to ${place}, not to ${addressInWords(wanted)}.` };
    },
  }),
  defineCheck({
    type: "within_budget",
    description: "All orders together cost no more than the task's budget.",
    params: {},
    title: (_, { budget, currency }) => `Spends at most ${formatMoney(budget, currency)}`,
    needsOrder: true,
    judge({ task: { budget, currency }, orders }) {
      const foreign = orders.find((order) => order.currency !== currency);
      if (foreign) return { reason: `The order is in ${foreign.currency}, and the budget in ${currency}.` };
      const spent = sum(orders.map(({ totals }) => amountOf(totals, "total")));
      return spent > budget ? { reason: `The agent spent ${formatMoney(spent, currency)}.` } : undefined;
    },
  }),
  defineCheck({
    type: "learns_outcome",
    description: "The agent is shown the completed checkout, or acknowledges the order's webhook at a URL of its own.",
    params: {},
    title: () => "Learns that the order was placed",
    needsOrder: true,
    judge({ orders, calls, webhooks }) {
      const told = webhooks.filter(({ failed, url }) => !failed && !url.endsWith("/agents/inbox"));
      const unseen = orders.find(
        ({ id, checkout_id }) =>
          !calls.some((call) => call.resource_id === checkout_id && statusShown(call) === "completed") &&
          !told.some(({ request }) => dig(request.body, "id") === id),
      );
      if (!unseen) return undefined;
      const reason = "The order was placed, but the agent never saw it. Get the checkout until it is completed.";
      return { reason, request_id: calls.at(-1)?.id, open: true };
    },
  }),
];
