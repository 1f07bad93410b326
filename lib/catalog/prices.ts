import { exponentOf } from "@/lib/commerce/money";

/** Minor units as people write them, without a sign: 2500 USD is "25.00". */
export function toDecimal(amount: number, currency: string): string {
  const exponent = exponentOf(currency);
  return (amount / 10 ** exponent).toFixed(exponent);
}
