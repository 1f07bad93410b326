/** How the cart and the checkout each bind to the embedded protocol. */
import { EMBEDDED_CONFIG } from "@/lib/ucp/embedded";

export type Delegation = (typeof EMBEDDED_CONFIG.checkout.delegate)[number];

interface Binding {
  /** Begins every method's name. */
  prefix: string;
  /** Names the globals that a native host uses. */
  bridge: string;
  parameters: { version: string; auth: string; delegate: string; scheme: string };
  delegations: readonly Delegation[];
  /** The fields that have a change notification, in the order of sending: totals come last. */
  watched: readonly string[];
}

export const BINDINGS: Record<"cart" | "checkout", Binding> = {
  cart: {
    prefix: "ep.cart",
    bridge: "EmbeddedCartProtocol",
    parameters: { version: "ep_version", auth: "ep_auth", delegate: "ep_cart_delegate", scheme: "ep_color_scheme" },
    delegations: EMBEDDED_CONFIG.cart.delegate,
    watched: ["line_items", "buyer", "messages"],
  },
  checkout: {
    prefix: "ec",
    bridge: "EmbeddedCheckoutProtocol",
    parameters: { version: "ec_version", auth: "ec_auth", delegate: "ec_delegate", scheme: "ec_color_scheme" },
    delegations: EMBEDDED_CONFIG.checkout.delegate,
    watched: ["line_items", "buyer", "fulfillment", "payment", "messages", "totals"],
  },
};

/** What the host asked for in the page's address. */
export interface Embedding {
  kind: keyof typeof BINDINGS;
  version: string;
  delegate: Delegation[];
  credential?: string;
  scheme?: "light" | "dark";
}

export function embeddingOf(kind: Embedding["kind"], query: URLSearchParams): Embedding | undefined {
  const { parameters, delegations } = BINDINGS[kind];
  const version = query.get(parameters.version);
  if (version === null) return undefined;
  const asked = query.getAll(parameters.delegate).flatMap((list) => list.split(",").map((name) => name.trim()));
  const scheme = query.get(parameters.scheme);
  return {
    kind,
    version,
    delegate: delegations.filter((name) => asked.includes(name)),
    credential: query.get(parameters.auth) || undefined,
    scheme: scheme === "light" || scheme === "dark" ? scheme : undefined,
  };
}
