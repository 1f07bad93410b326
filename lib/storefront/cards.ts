/** What the card form and the server both know about cards. */
import { magicValues, type PaymentOutcome } from "@/lib/commerce/magic";

const LABELS: Partial<Record<PaymentOutcome, string>> = { declined: "Declined", challenge: "3-D Secure" };

export const TEST_CARDS = magicValues
  .filter(({ kind }) => kind === "card")
  .map(({ value, payment }) => ({ number: value, label: (payment && LABELS[payment]) ?? "Succeeds" }));

const BRANDS: [RegExp, string][] = [
  [/^4/, "visa"],
  [/^(5[1-5]|2[2-7])/, "mastercard"],
  [/^3[47]/, "amex"],
];

export function brandOf(number: string): string {
  return BRANDS.find(([prefix]) => prefix.test(number))?.[1] ?? "card";
}

/** Checks the length and the Luhn digit. */
export function isCardNumber(digits: string): boolean {
  if (!/^\d{12,19}$/.test(digits)) return false;
  const weighted = [...digits].reverse().map((digit, index) => Number(digit) * (index % 2 ? 2 : 1));
  return weighted.reduce((total, value) => total + (value > 9 ? value - 9 : value), 0) % 10 === 0;
}
