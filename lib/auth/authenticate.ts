import type { Exchange } from "@/lib/ucp/exchange";
import type { Negotiated } from "@/lib/ucp/negotiation";
import type { Operation } from "@/lib/ucp/operation";

export interface Caller {
  /** Scopes idempotency keys and owns orders. */
  identity: string;
  /** The buyer's account, when the platform has linked it. */
  customer_id?: string;
}

/** Throws `ProtocolError` to refuse. With `auth` open, the profile URL is the identity. */
export async function authenticate(_exchange: Exchange, _operation: Operation, agent: Negotiated): Promise<Caller> {
  return { identity: agent.profileUrl };
}
