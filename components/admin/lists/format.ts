import type { Address } from "@/lib/commerce/catalog-schema";
import type { Buyer } from "@/lib/commerce/views";

/** "ready_for_complete" becomes "Ready for complete". */
export function humanize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function fullName(person: Pick<Buyer, "first_name" | "last_name"> | undefined): string {
  return [person?.first_name, person?.last_name].filter(Boolean).join(" ");
}

export function addressLine(address: Address): string {
  const { street_address, extended_address, address_locality, address_region, postal_code, address_country } = address;
  const region = [address_region, postal_code].filter(Boolean).join(" ");
  return [street_address, extended_address, address_locality, region, address_country].filter(Boolean).join(", ");
}

/** "14:03:27" in the reader's zone. */
export function timeOfDay(at: string | number): string {
  return new Date(at).toLocaleTimeString("en-GB");
}
