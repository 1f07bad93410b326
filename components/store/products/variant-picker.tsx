import clsx from "clsx";
import type { ReactNode } from "react";
import type { ProductView, VariantView } from "@/lib/commerce/product-view";

interface VariantPickerProps {
  view: ProductView;
  chosen: VariantView;
  onChoose(offer: VariantView): void;
}

interface Choice {
  label: string;
  offer?: VariantView;
  checked: boolean;
  /** In stock, with every other option as it is. */
  ready: boolean;
}

/** Each value leads to the variant that keeps most of the other choices. Variants without options go by title. */
function choicesOf({ options, variants, product }: ProductView, chosen: VariantView): [string, Choice[]][] {
  if (options.length === 0) {
    const offers = product.variants.flatMap(({ id }) => variants.find(({ variant }) => variant.id === id) ?? []);
    const titled = offers.map((offer) => ({
      label: offer.variant.title,
      offer,
      checked: offer === chosen,
      ready: offer.status === "in_stock",
    }));
    return titled.length > 1 ? [["Style", titled]] : [];
  }
  return options.map(({ name, values }) => {
    const changes = ({ variant }: VariantView): number =>
      options.filter(
        (other) => other.name !== name && variant.options[other.name] !== chosen.variant.options[other.name],
      ).length;
    const choices = values.map(({ label }) => {
      const [offer] = variants
        .filter(({ variant }) => variant.options[name] === label)
        .sort((a, b) => changes(a) - changes(b));
      return {
        label,
        offer,
        checked: chosen.variant.options[name] === label,
        ready: offer?.status === "in_stock" && changes(offer) === 0,
      };
    });
    return [name, choices];
  });
}

export function VariantPicker({ view, chosen, onChoose }: VariantPickerProps): ReactNode {
  return choicesOf(view, chosen).map(([name, choices]) => (
    <fieldset key={name} className="mt-6">
      <legend className="font-medium">{name}</legend>
      <div className="mt-2 flex flex-wrap gap-2">
        {choices.map(({ label, offer, checked, ready }, index) => (
          <label
            key={index}
            className={clsx(
              "relative grid min-h-10 min-w-12 place-items-center rounded-lg border px-4 font-medium outline-offset-1 outline-accent has-focus-visible:outline-2",
              checked ? "border-fg bg-fg text-canvas" : "border-line-strong hover:border-fg",
              !ready && "line-through",
              !ready && !checked && "border-dashed text-muted",
            )}
          >
            <input
              type="radio"
              name={name}
              checked={checked}
              onChange={() => offer && onChoose(offer)}
              className="absolute inset-0 size-full cursor-pointer appearance-none outline-none"
            />
            {label}
            {!ready && <span className="sr-only"> (unavailable)</span>}
          </label>
        ))}
      </div>
    </fieldset>
  ));
}
