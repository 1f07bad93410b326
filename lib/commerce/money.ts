const formats = new Map<string, Intl.NumberFormat>();

function formatFor(currency: string): Intl.NumberFormat {
  let format = formats.get(currency);
  if (!format) formats.set(currency, (format = new Intl.NumberFormat("en-US", { style: "currency", currency })));
  return format;
}

// Intl reports the digits that people use, which for these differ from ISO 4217's minor unit. The rest join on first use.
const exponents: Record<string, number> = {
  ...Object.fromEntries(
    "AFN ALL COP HUF IDR IRR KPW LAK LBP MGA MMK PKR RSD SOS SYP YER".split(" ").map((c) => [c, 2]),
  ),
  IQD: 3,
};

/** Digits after the decimal point: 2 for USD, 0 for JPY, 3 for KWD. */
export function exponentOf(currency: string): number {
  return (exponents[currency] ??= formatFor(currency).resolvedOptions().maximumFractionDigits ?? 2);
}

export function formatMoney(amount: number, currency: string): string {
  return formatFor(currency).format(amount / 10 ** exponentOf(currency));
}

export function sum(amounts: readonly number[]): number {
  return amounts.reduce((total, amount) => total + amount, 0);
}

/** `percent` of an amount, rounded half up. Exact to four decimal places of a percent. */
export function percentOf(amount: number, percent: number): number {
  return Number((BigInt(amount) * BigInt(Math.round(percent * 10_000)) + 500_000n) / 1_000_000n);
}

/** Splits an amount in proportion to the weights, by largest remainder, so that the parts sum exactly. */
export function allocate(amount: number, weights: readonly number[]): number[] {
  const whole = BigInt(sum(weights));
  if (whole === 0n) return weights.map(() => 0);
  const shares = weights.map((weight) => {
    const scaled = BigInt(amount) * BigInt(weight);
    return { part: Number(scaled / whole), remainder: Number(scaled % whole) };
  });
  const leftover = amount - sum(shares.map((share) => share.part));
  for (const share of shares.toSorted((a, b) => b.remainder - a.remainder).slice(0, leftover)) share.part += 1;
  return shares.map((share) => share.part);
}
