import type { Exchange } from "@/lib/ucp/exchange";

/** The signature headers of a protocol reply, where the sandbox signs them. */
export function signReply(
  _exchange: Exchange,
  _reply: { status: number; contentType: string; body: string },
): Record<string, string> {
  return {};
}
