export const CAPABILITY = {
  checkout: "dev.ucp.shopping.checkout",
  cart: "dev.ucp.shopping.cart",
  search: "dev.ucp.shopping.catalog.search",
  lookup: "dev.ucp.shopping.catalog.lookup",
  order: "dev.ucp.shopping.order",
  fulfillment: "dev.ucp.shopping.fulfillment",
  discount: "dev.ucp.shopping.discount",
  consent: "dev.ucp.shopping.buyer_consent",
  permalink: "dev.ucp.shopping.permalink",
  identityLinking: "dev.ucp.common.identity_linking",
  paymentAuthentication: "dev.ucp.common.payment.authentication",
} as const;

export type CapabilityName = (typeof CAPABILITY)[keyof typeof CAPABILITY];

export const CAPABILITY_NAMES = Object.values(CAPABILITY);

export const TRANSPORTS = ["rest", "mcp", "embedded"] as const;

export type Transport = (typeof TRANSPORTS)[number];

export const SHOPPING_SERVICE = "dev.ucp.shopping";
