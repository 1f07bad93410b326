import { exponentOf } from "@/lib/commerce/money";

/** Minor units as people write them, without a sign: 2500 USD is "25.00". */
export function toDecimal(amount: number, currency: string): string {
  const exponent = exponentOf(currency);
  return (amount / 10 ** exponent).toFixed(exponent);
}

/** The reverse of `toDecimal`, with a point or a comma. Undefined when the text is not such an amount. */
export function fromDecimal(text: string, currency: string): number | undefined {
  const exponent = exponentOf(currency);
  const [, whole, fraction = ""] = /^(\d+)(?:[.,](\d*))?$/.exec(text.trim()) ?? [];
  return whole === undefined || fraction.length > exponent ? undefined : Number(whole + fraction.padEnd(exponent, "0"));
}
