import { z } from "zod";
import { SHOPPING_SERVICE } from "../capabilities";
import { HANDLER_VERSION, type PaymentHandler } from "../handlers";
import type { JsonObject } from "../json";
import { january11, LATER_CONSENT } from "./2026-01-11";
import type { Release } from "./release";

function handlerRegistry(handlers: readonly PaymentHandler[]): JsonObject {
  return Object.fromEntries(
    handlers.map(({ name, id, spec, schema, instruments, config }) => [
      name,
      [{ id, version: HANDLER_VERSION, spec, schema, available_instruments: instruments, config }],
    ]),
  );
}

const registry = (entry: z.ZodRawShape): z.ZodType =>
  z.record(z.string(), z.array(z.object({ version: z.string(), ...entry })));

export const FIRST_RELEASE_MEMBERS = [
  "payment_data",
  "payment/selected_instrument_id",
  "payment/instruments/*/brand",
  "payment/instruments/*/last_digits",
  "buyer/full_name",
  "fulfillment/methods/*/destinations/*/full_name",
];

export const january23: Release = {
  ...january11,
  version: "2026-01-23",

  platformProfile: z.object({
    ucp: z.object({
      services: registry({ transport: z.string(), spec: z.url() }),
      capabilities: registry({ spec: z.url(), schema: z.url() }).optional(),
      payment_handlers: registry({ id: z.string(), spec: z.url(), schema: z.url() }),
    }),
  }),
  profile: ({ version, spec, services, capabilities, handlers, keys, supportedVersions }) => ({
    ucp: {
      version,
      supported_versions: supportedVersions,
      services: { [SHOPPING_SERVICE]: services.map((service) => ({ version, spec, ...service })) },
      capabilities: Object.fromEntries(capabilities.map(({ name, ...rest }) => [name, [{ version, ...rest }]])),
      payment_handlers: handlerRegistry(handlers),
    },
    signing_keys: keys,
  }),
  meta: ({ version, capabilities, handlers, embedded }) => ({
    version,
    services: embedded && { [SHOPPING_SERVICE]: [{ version, transport: "embedded", config: embedded }] },
    capabilities: Object.fromEntries(capabilities.map((name) => [name, [{ version }]])),
    payment_handlers: handlers && handlerRegistry(handlers),
  }),

  requires: { create_checkout: ["line_items"], update_checkout: ["id", "line_items"], complete_checkout: ["payment"] },
  foreignMembers: [...FIRST_RELEASE_MEMBERS, "cart_id", "signals", ...LATER_CONSENT],
  context: "request",
  takesPaymentData: false,

  person: (person) => person,
  payment: (instruments) => (instruments.length > 0 ? { instruments } : undefined),
};
