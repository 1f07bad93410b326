import { z } from "zod";
import type { Consent } from "@/lib/commerce/views";
import { CAPABILITY } from "../capabilities";
import { dig, type JsonObject } from "../json";
import { FIRST_RELEASE_MEMBERS } from "./2026-01-23";
import { april8, declared, publicKeys } from "./2026-04-08";
import type { Release } from "./release";

const CONSENT = "dev.ucp.consent.";
const CHOICES: Record<keyof Consent, string> = {
  analytics: "Measure how the store is used",
  preferences: "Remember my preferences",
  marketing: "Send me offers and news",
  "marketing.email": "Offers by email",
  "marketing.sms": "Offers by SMS",
  sale_or_sharing: "Sell or share my personal data",
};

const decision = z.object({ granted: z.boolean(), source: z.enum(["business", "platform"]) });
const purposes = z.record(z.string(), decision.extend({ segments: z.record(z.string(), decision).optional() }));

/** A choice's entry in a request. A segment counts only under its own purpose. */
function answerTo(choice: string, sent: JsonObject): unknown {
  const [purpose, segment] = choice.split(".");
  return segment ? dig(sent, CONSENT + purpose, "segments", CONSENT + choice) : sent[CONSENT + choice];
}

/** The answers to choices that the store advertises. One that is not the buyer's own goes back to the default. */
function readConsent(sent: JsonObject): Consent {
  return Object.fromEntries(
    Object.keys(CHOICES).flatMap((choice) => {
      const answer = decision.safeParse(answerTo(choice, sent)).data;
      return answer ? [[choice, answer.source === "platform" ? answer.granted : undefined]] : [];
    }),
  );
}

function omittedConsent(sent: JsonObject): string[] {
  return Object.keys(CHOICES).flatMap((choice) => (answerTo(choice, sent) ? [] : CONSENT + choice));
}

function presentConsent(consent: Consent): JsonObject {
  const state = (choice: keyof Consent, more?: JsonObject): JsonObject => ({
    [CONSENT + choice]: {
      granted: consent[choice] ?? false,
      source: consent[choice] === undefined ? "business" : "platform",
      description: CHOICES[choice],
      ...more,
    },
  });
  return {
    ...state("analytics"),
    ...state("preferences"),
    ...state("marketing", { segments: { ...state("marketing.email"), ...state("marketing.sms") } }),
    ...state("sale_or_sharing"),
  };
}

export const august25: Release = {
  ...april8,
  version: "2026-08-25",
  pages: {
    overview: "overview",
    checkout: "shopping/checkout",
    checkout_rest: "shopping/checkout/rest",
    checkout_mcp: "shopping/checkout/mcp",
    cart: "shopping/cart",
    search: "shopping/catalog/search",
    lookup: "shopping/catalog/lookup",
    order: "shopping/order",
    fulfillment: "shopping/extensions/fulfillment",
    discount: "shopping/extensions/discount",
    consent: "shopping/extensions/buyer-consent",
    signatures: "signatures",
    identity_linking: "common/identity-linking",
    permalink: "permalink",
    payment_authentication: "payment/extensions/authentication",
  },
  capabilities: {
    ...april8.capabilities,
    [CAPABILITY.consent]: {
      page: "consent",
      schema: "shopping/buyer_consent.json",
      extends: [CAPABILITY.checkout, CAPABILITY.cart],
    },
    [CAPABILITY.permalink]: { page: "permalink", schema: "shopping/permalink.json" },
    [CAPABILITY.paymentAuthentication]: {
      page: "payment_authentication",
      schema: "common/payment_authentication.json",
      extends: [CAPABILITY.checkout],
    },
  },
  fulfillmentConfig: { multi_destination: [], method_combinations: [["shipping", "pickup"]] },

  platformProfile: z
    .object({ ucp: declared, keys: publicKeys.optional(), signing_keys: z.array(z.unknown()).optional() })
    .refine(({ keys, signing_keys }) => keys?.length || !signing_keys?.length, {
      path: ["keys"],
      error: "is required for the signing keys, since this release does not read signing_keys",
    }),
  keysMember: "keys",

  requires: { ...april8.requires, update_cart: ["line_items"] },
  foreignMembers: [
    ...FIRST_RELEASE_MEMBERS,
    "risk_signals",
    ...["analytics", "preferences", "marketing", "sale_of_data"].map((purpose) => `buyer/consent/${purpose}`),
  ],
  duties: [...april8.duties, "await_completion", "keep_completion_key", "type_destinations", "select_pickup_by_id"],
  reverseDomain: /^[a-z]([a-z0-9-]*[a-z0-9])?(\.[a-z0-9]([a-z0-9_-]*[a-z0-9_])?)+$/,
  widerContext: true,
  takesSpareInstruments: false,
  fingerprint: "bytes",
  consent: {
    schema: purposes.transform(readConsent),
    persists: true,
    omitted: omittedConsent,
    present: presentConsent,
  },
  trustsEmail: false,

  destination: (destination, method) => ({
    type: method === "pickup" ? "business_location" : "shipping_address",
    ...april8.destination(destination, method),
  }),
  optionDescription: (plain) => ({ plain }),

  refusesUnprovenClaim: false,
};
