import clsx from "clsx";
import type { ReactNode } from "react";
import type { ProductView } from "@/lib/commerce/product-view";
import { Picture } from "../shell/picture";

const TILTS = ["-rotate-6 translate-y-3", "z-10 scale-110", "rotate-6 translate-y-3"];

/** Its pictures come from the catalog, so that it suits an imported one too. */
export function Hero({ name, products }: { name: string; products: ProductView[] }): ReactNode {
  const images = products.flatMap(({ product }) => product.image ?? []);
  const spread = [...new Set([1, 2, 3].flatMap((part) => images[Math.floor((images.length * part) / 5)] ?? []))];
  return (
    <div className="mb-10 flex items-center justify-between gap-8 overflow-hidden rounded-2xl bg-[#1b4332] px-6 py-9 text-white sm:px-12 sm:py-14">
      <div className="min-w-0">
        <h1 className="text-3xl font-semibold tracking-tight wrap-anywhere sm:text-5xl">{name}</h1>
        <p className="mt-3 max-w-sm text-base text-[#cfe6d8] sm:text-lg">
          Good things, well made. Browse for yourself, or send your agent.
        </p>
      </div>
      <div className="hidden shrink-0 -space-x-5 md:flex">
        {spread.map((image, index) => (
          <Picture key={index} image={image} className={clsx("w-28 rounded-2xl shadow-float lg:w-44", TILTS[index])} />
        ))}
      </div>
    </div>
  );
}
