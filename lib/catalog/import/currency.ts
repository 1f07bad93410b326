import { MAX_PRICE, type Policy } from "@/lib/commerce/catalog-schema";
import { exponentOf } from "@/lib/commerce/money";
import type { Reading } from "./problems";

export function currencyOf(policy: Policy): string {
  return policy.markets[0]?.currency ?? "USD";
}

/** The same store with its amounts in another currency, for products that are priced in that one. */
export function inCurrency<P extends Policy>(policy: P, currency: string, { notes }: Reading): P {
  const before = currencyOf(policy);
  if (currency === before) return policy;
  const home = policy.markets.find((market) => market.currency === currency);
  const rate = home?.rate ?? 1;
  const factor = rate * 10 ** (exponentOf(currency) - exponentOf(before));
  const convert = (amount: number) => Math.min(Math.round(amount * factor), MAX_PRICE);
  notes.add(
    home
      ? `The store's currency changes from ${before} to ${currency}. Shipping and discounts were converted at ${rate}.`
      : `The store's currency changes from ${before} to ${currency}, in a single market. Shipping and discounts keep their face value.`,
  );
  const markets = home
    ? [home, ...policy.markets.filter((market) => market !== home)].map((market) => ({
        ...market,
        rate: market.rate / rate,
      }))
    : [{ id: currency.toLowerCase(), countries: [], currency, rate: 1 }];
  return {
    ...policy,
    markets,
    shipping_rates: policy.shipping_rates.map((shipping) => ({
      ...shipping,
      price: convert(shipping.price),
      free_over: shipping.free_over && convert(shipping.free_over),
    })),
    discounts: policy.discounts.map((discount) => ({
      ...discount,
      value: discount.type === "fixed" ? convert(discount.value) : discount.value,
      min_subtotal: discount.min_subtotal && convert(discount.min_subtotal),
    })),
  };
}
