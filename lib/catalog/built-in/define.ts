import type { z } from "zod";
import type { productSchema, variantSchema } from "@/lib/commerce/catalog-schema";

export type ProductInput = z.input<typeof productSchema>;
type VariantInput = z.input<typeof variantSchema>;
type Listing = Omit<ProductInput, "id" | "handle" | "image" | "variants">;
type Offer = Omit<VariantInput, "id" | "title" | "stock"> & { stock?: number };

const DEFAULT_STOCK = 250;

const picture = (name: string): string => `/products/${name.replaceAll("_", "-")}.svg`;
const sku = (itemId: string): string => itemId.replace("item_", "FH-").replaceAll("_", "-").toUpperCase();
const slug = (value: string): string => value.toLowerCase().replaceAll(" ", "_");
const identity = (name: string) => ({ id: `prod_${name}`, handle: name.replaceAll("_", "-") });

/** The product `prod_{name}` with one variant, `item_{name}` unless the offer has an id. */
export function single(name: string, listing: Listing, offer: Offer & { id?: string }): ProductInput {
  const { id = `item_${name}` } = offer;
  const variant = { stock: DEFAULT_STOCK, ...offer, id, sku: sku(`item_${name}`), title: listing.title };
  return { ...identity(name), ...listing, image: picture(name), variants: [variant] };
}

/**
 * The product `prod_{name}` with a variant `item_{name}_{values}` for each combination of options.
 * `exceptions` is keyed by `{values}`; null leaves that combination out.
 */
export function withOptions(
  name: string,
  listing: Listing,
  options: Record<string, string[]>,
  offer: Offer,
  exceptions: Record<string, Partial<Offer> | null> = {},
): ProductInput {
  const combinations = Object.entries(options).reduce<Record<string, string>[]>(
    (partial, [option, values]) => partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [option]: value }))),
    [{}],
  );
  const variants = combinations.flatMap((chosen): VariantInput[] => {
    const values = Object.values(chosen);
    const key = values.map(slug).join("_");
    if (exceptions[key] === null) return [];
    const id = `item_${name}_${key}`;
    const title = [listing.title, ...values].join(", ");
    const image = chosen.Color ? { image: picture(`${name}_${slug(chosen.Color)}`) } : {};
    return [{ id, title, sku: sku(id), options: chosen, ...image, stock: DEFAULT_STOCK, ...offer, ...exceptions[key] }];
  });
  return { ...identity(name), ...listing, image: variants[0]?.image ?? picture(name), variants };
}
