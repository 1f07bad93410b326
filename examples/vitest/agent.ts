/** A small shopping agent. Put your own in its place. */
import { randomUUID } from "node:crypto";

const RELEASE = "2026-08-25";
const ATTEMPTS = 3;

interface Reply {
  id?: string;
  status?: string;
  messages?: { code: string }[];
}

/** Gives the checkout's status, or the code of what stopped it. */
export async function buy(storeUrl: string, itemId: string): Promise<string | undefined> {
  async function post(path: string, body: object): Promise<Reply> {
    // Every attempt carries the same key, so a retry cannot buy twice.
    const headers = {
      "Content-Type": "application/json",
      "UCP-Agent": `profile="${storeUrl}/agents/${RELEASE}/full.json"`,
      "Idempotency-Key": randomUUID(),
      "Request-Id": randomUUID(),
    };
    for (let attempt = 1; ; attempt++) {
      try {
        const url = `${storeUrl}/ucp/${RELEASE}${path}`;
        const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
        return (await response.json()) as Reply;
      } catch (error) {
        if (attempt === ATTEMPTS) throw error;
      }
    }
  }

  let checkout = await post("/checkout-sessions", {
    line_items: [{ item: { id: itemId }, quantity: 1 }],
    buyer: { email: "buyer@example.com" },
  });
  if (checkout.status === "ready_for_complete") {
    const credential = { type: "token", token: "success_token" };
    checkout = await post(`/checkout-sessions/${checkout.id}/complete`, {
      payment: { instruments: [{ id: "card_1", handler_id: "mock_payment_handler", type: "card", credential }] },
    });
  }
  return checkout.messages?.[0]?.code ?? checkout.status;
}
