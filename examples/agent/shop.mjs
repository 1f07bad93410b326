// Decides what to do next from the checkout's status and its messages' codes. The store's text is only ever shown.
import { setTimeout as sleep } from "node:timers/promises";

const MAX_STEPS = 30;
const PATIENCE_MS = 60_000;

const totalOf = ({ totals }) => totals.find(({ type }) => type === "total").amount;
const has = (checkout, ...codes) => (checkout.messages ?? []).some(({ code }) => codes.includes(code));

/** Carries out the task, and says how it ended. `tell` passes a line to the buyer. */
export async function shop(store, task, { useCart, tell }) {
  // What is still to be tried. Trouble takes things off these lists.
  const plan = { items: task.items, addresses: task.addresses, tokens: task.payment.tokens };
  let checkout = await begin();

  for (let step = 0; step < MAX_STEPS; step++) {
    const { id, status, messages = [] } = checkout;
    for (const { code, content } of messages) if (code !== "missing") tell(content);

    if (status === "completed") return `Ordered: ${checkout.order.permalink_url}`;
    if (status === "canceled" || has(checkout, "not_found")) {
      checkout = await begin();
      continue;
    }
    if (!id) return "The store cannot sell this. Nothing was bought.";

    const before = JSON.stringify(plan);
    const objection = status !== "complete_in_progress" && revisePlan(plan, checkout, task);
    if (objection) {
      await store.call("cancel_checkout", id);
      return `${objection} Nothing was bought.`;
    }

    const fixable = messages.some(({ severity }) => severity === "recoverable");
    if (status !== "complete_in_progress" && (fixable || JSON.stringify(plan) !== before)) {
      checkout = await store.call("update_checkout", id, contents(plan, task, checkout));
    } else if (status === "ready_for_complete") {
      if (!addsUp(checkout)) return `The totals do not add up. Please look: ${checkout.continue_url}`;
      checkout = await store.call("complete_checkout", id, payment(plan, task));
    } else {
      const link = linkForBuyer(checkout);
      if (link && task.on_trouble.needs_buyer === "hand_off") return `Please finish here: ${checkout.continue_url}`;
      if (link) tell(`Please open ${link}`);
      const changed = await nextChange(store, checkout);
      if (!changed) return `I stopped waiting. Please finish here: ${checkout.continue_url}`;
      checkout = changed;
    }
  }
  return "The store keeps finding fault, so I stopped.";

  async function begin() {
    const body = contents(plan, task);
    if (!useCart) return store.call("create_checkout", undefined, body);
    const cart = await store.call("create_cart", undefined, body);
    return cart.id ? store.call("create_checkout", undefined, { cart_id: cart.id, line_items: [] }) : cart;
  }
}

/** Follows the buyer's rules for trouble. Gives a reason when they say to buy nothing. */
function revisePlan(plan, checkout, { on_trouble, budget }) {
  const lacking = (item) => {
    const index = checkout.line_items.findIndex((line) => line.item.id === item.id);
    const faults = (checkout.messages ?? []).filter(({ code }) => ["out_of_stock", "item_unavailable"].includes(code));
    if (index < 0 || faults.some(({ path }) => path === `$.line_items[${index}]`)) return true;
    // The store may have lowered the quantity without calling it an error.
    return on_trouble.short_stock !== "buy_fewer" && checkout.line_items[index].quantity < item.quantity;
  };
  const left = plan.items.filter((item) => !lacking(item));
  const short = left.length < plan.items.length;
  if (left.length === 0 || (short && on_trouble.short_stock === "buy_nothing")) return "The store is out of stock.";
  plan.items = left;

  if (has(checkout, "address_undeliverable")) plan.addresses = plan.addresses.slice(1);
  if (plan.addresses.length === 0) return "The store cannot deliver to you.";
  if (has(checkout, "payment_failed")) plan.tokens = plan.tokens.slice(1);
  if (plan.tokens.length === 0) return "Every payment was declined.";
  if (has(checkout, "price_changed") && on_trouble.price_change === "buy_nothing") return "A price changed.";
  if (!short && totalOf(checkout) > budget) return "It costs more than the budget.";
}

/** An update replaces the whole checkout, so this is always everything. */
function contents(plan, { buyer }, checkout) {
  const line_items = plan.items.map(({ id, quantity }) => ({
    id: checkout?.line_items.find((line) => line.item.id === id)?.id,
    item: { id },
    quantity,
  }));
  const method = checkout?.fulfillment?.methods.find(({ type }) => type === "shipping");
  if (!method) return { line_items, buyer };

  const destination = { id: `address_${plan.addresses.length}`, ...plan.addresses[0] };
  const cheapest = ({ options }) => options.toSorted((a, b) => totalOf(a) - totalOf(b))[0].id;
  const shipping = {
    id: method.id,
    type: "shipping",
    line_item_ids: method.line_item_ids.filter((id) => line_items.some((line) => line.id === id)),
    destinations: [destination],
    selected_destination_id: destination.id,
    groups: method.groups?.map((group) => ({ id: group.id, selected_option_id: cheapest(group) })),
  };
  return { line_items, buyer, fulfillment: { methods: [shipping] } };
}

function payment(plan, task) {
  const credential = { type: "token", token: plan.tokens[0] };
  const instrument = { id: `card_${plan.tokens.length}`, handler_id: task.payment.handler_id, type: "card" };
  return { payment: { instruments: [{ ...instrument, selected: true, credential }] } };
}

function addsUp(checkout) {
  const parts = checkout.totals.filter(({ type }) => type !== "total");
  return parts.reduce((sum, { amount }) => sum + amount, 0) === totalOf(checkout);
}

/** This agent has no browser to show a payment action in, so the store's own page stands in for it. */
function linkForBuyer({ status, actions, continue_url }) {
  return status === "requires_escalation" || actions ? continue_url : undefined;
}

/** Reads the checkout, ever more slowly, until its status changes. */
async function nextChange(store, { id, status }) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = 250; Date.now() < deadline; pause = Math.min(pause * 1.5, 2000)) {
    await sleep(pause);
    const checkout = await store.call("get_checkout", id);
    if (checkout.status !== status) return checkout;
  }
}
