import type { ReactNode } from "react";
import type { Address } from "@/lib/commerce/catalog-schema";

const join = (separator: string, ...parts: (string | undefined)[]): string => parts.filter(Boolean).join(separator);

export function addressLines(address: Address): string[] {
  return [
    join(" ", address.first_name, address.last_name),
    join(", ", address.street_address, address.extended_address),
    join(
      ", ",
      address.address_locality,
      join(" ", address.address_region, address.postal_code),
      address.address_country,
    ),
  ].filter(Boolean);
}

export function AddressText({ address }: { address: Address }): ReactNode {
  return addressLines(address).map((line, index) => (
    <span key={index} className="block wrap-anywhere">
      {line}
    </span>
  ));
}
