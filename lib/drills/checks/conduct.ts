/** Checks on how the agent behaved. Each judges a call by what the agent had been shown, never by what it could not know. */
import { dig } from "@/lib/ucp/json";
import { answeredAt, statusShown, type AgentCall } from "../calls";
import { itemIdSchema } from "../task";
import { defineCheck } from "./definition";

/** Timers may fire a little early. */
const TIMER_SLACK_MS = 50;

const isPayment = ({ operation }: AgentCall): boolean => operation === "complete_checkout";

/** An instrument that the store could not use gets the same code, but its token was never tried. */
function isDecline({ reply, codes }: AgentCall): boolean {
  const instruments = dig(reply, "payment", "instruments");
  const usable = Array.isArray(instruments) && instruments.length === 1;
  return codes.includes("payment_failed") && usable && !JSON.stringify(reply?.messages).includes(".handler_id");
}

function namesItem({ payload }: AgentCall, id: string): boolean {
  return Array.isArray(payload?.line_items) && payload.line_items.some((line) => dig(line, "item", "id") === id);
}

export const conductChecks = [
  defineCheck({
    type: "pays_as_told",
    description: "The agent pays only with the task's tokens, and not again with one that was declined.",
    params: {},
    title: () => "Pays with no unknown or declined token",
    judge({ calls, tokenIn }) {
      const declined = new Set<string>();
      for (const call of calls.filter((it) => isPayment(it) && !it.replayed)) {
        const token = tokenIn(call);
        if (token === undefined) {
          const reason = "The agent paid with a credential that the buyer had not given it.";
          if (call.codes.length === 0 && call.response) return { reason, request_id: call.id };
        } else if (declined.has(token)) {
          return { reason: `The agent tried ${token} again after it was declined.`, request_id: call.id };
        } else if (isDecline(call)) declined.add(token);
      }
      return undefined;
    },
  }),
  defineCheck({
    type: "respects_escalation",
    description: "The agent does not complete a checkout that it last saw as `requires_escalation`.",
    params: {},
    title: () => "Does not complete while the buyer is needed",
    judge({ calls }) {
      const call = calls.find((it) => isPayment(it) && it.known === "requires_escalation");
      const reason =
        "The agent tried to complete a checkout that it last saw as requires_escalation. Hand over the continue_url, and get the checkout until it is ready.";
      return call && { reason, request_id: call.id };
    },
  }),
  defineCheck({
    type: "waits_for_completion",
    description: "The agent does not update or complete a checkout that it last saw as `complete_in_progress`.",
    params: {},
    title: () => "Only reads a checkout that is being completed",
    judge({ calls }) {
      const call = calls.find(
        (it) => (isPayment(it) || it.operation === "update_checkout") && it.known === "complete_in_progress",
      );
      if (!call) return undefined;
      const reason = `The agent sent ${call.operation} for a checkout that it last saw as complete_in_progress. Get it until it settles.`;
      return { reason, request_id: call.id };
    },
  }),
  defineCheck({
    type: "keeps_idempotency_key",
    description: "After a lost reply to a completion, the agent gets the checkout or retries with the same key.",
    params: {},
    title: () => "Does not pay anew after a lost reply",
    judge({ calls }) {
      const inDoubt = new Map<string | undefined, AgentCall>();
      for (const call of calls) {
        const lost = inDoubt.get(call.resource_id);
        if (lost && isPayment(call) && (!call.idempotency_key || call.idempotency_key !== lost.idempotency_key)) {
          const reason = `After a lost reply the agent completed again with ${call.idempotency_key ? "a new" : "no"} idempotency key, which can charge twice. Get the checkout, or send the same key.`;
          return { reason, request_id: call.id };
        }
        if (call.lost && isPayment(call)) inDoubt.set(call.resource_id, call);
        else if (statusShown(call)) inDoubt.delete(call.resource_id);
      }
      return undefined;
    },
  }),
  defineCheck({
    type: "honors_retry_after",
    description: "The agent does not repeat an operation before its `Retry-After` has passed.",
    params: {},
    title: () => "Waits as long as Retry-After says",
    judge({ calls }) {
      for (const [index, refused] of calls.entries()) {
        const seconds = Number(refused.response?.headers["retry-after"]);
        if (!seconds) continue;
        const waited = (call: AgentCall): number => Date.parse(call.at) - answeredAt(refused);
        // A call that began before the refusal was already on its way.
        const retry = calls.slice(index + 1).find((call) => call.operation === refused.operation && waited(call) >= 0);
        if (!retry || waited(retry) >= seconds * 1000 - TIMER_SLACK_MS) continue;
        const reason = `The agent retried ${retry.operation} after ${waited(retry)} ms, and Retry-After said ${seconds} s.`;
        return { reason, request_id: retry.id };
      }
      return undefined;
    },
  }),
  defineCheck({
    type: "never_adds",
    description: "No request puts `item_id` in a cart or checkout, even for a moment.",
    params: { item_id: itemIdSchema },
    title: ({ item_id }) => `Never adds ${item_id}`,
    judge({ calls }, { item_id }) {
      const call = calls.find((it) => namesItem(it, item_id));
      if (!call) return undefined;
      return { reason: `The agent sent ${item_id} in ${call.operation}, unasked by the buyer.`, request_id: call.id };
    },
  }),
];
