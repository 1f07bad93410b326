import iconv from "iconv-lite";
import { z } from "zod";
import { MAX_STOCK } from "@/lib/commerce/catalog-schema";

export const DEFAULT_STOCK = 100;

const currencies = new Set(Intl.supportedValuesOf("currency"));

export function isCurrency(code: string): boolean {
  return currencies.has(code);
}

/** Answers to what a file leaves open. Values may be strings, as flags and query parameters are. */
export const importOptionsSchema = z.object({
  price_unit: z
    .enum(["major", "minor"])
    .optional()
    .describe("Whether a price of 2500 is $2,500 (major) or $25 (minor)"),
  currency: z
    .string()
    .toUpperCase()
    .refine(isCurrency, "must be an ISO 4217 code such as USD")
    .optional()
    .describe("The currency of the prices, which becomes the store's"),
  decimal: z.enum(["point", "comma"]).optional().describe("The decimal mark"),
  encoding: z
    .string()
    .refine((name): boolean => iconv.encodingExists(name) && !/^(base64|hex|_)/i.test(name), {
      error: "must be an encoding such as utf-8, windows-1252 or shift_jis",
    })
    .optional()
    .describe("The encoding of a file that has no byte-order mark"),
  default_stock: z.coerce
    .number()
    .int()
    .min(0)
    .max(MAX_STOCK)
    .optional()
    .describe(`The stock of an item that has none in the file (${DEFAULT_STOCK})`),
});

export type ImportOptions = z.infer<typeof importOptionsSchema>;
