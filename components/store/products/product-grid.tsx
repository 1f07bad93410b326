import type { ReactNode } from "react";
import { Money } from "@/components/ui/money";
import type { ProductView } from "@/lib/commerce/product-view";
import { pageUrls } from "@/lib/shop/urls";
import { Picture } from "../shell/picture";
import { StoreLink } from "../shell/store-link";
import { isOnSale, Price } from "./price";

function ProductCard({ view, basePath }: { view: ProductView; basePath: string }): ReactNode {
  const { product, currency, price_range, variants } = view;
  const [featured] = variants;
  if (!featured) return null;
  const flag = featured.status !== "in_stock" ? "Sold out" : isOnSale(featured) && "Sale";
  return (
    <StoreLink href={pageUrls.product(basePath, product.id)} className="group relative block rounded-xl">
      <div className="overflow-hidden rounded-xl">
        <Picture
          image={featured.variant.image ?? product.image}
          className="w-full transition-transform duration-300 group-hover:scale-104"
        />
      </div>
      <h3 className="mt-3 line-clamp-2 font-medium wrap-anywhere group-hover:underline">{product.title}</h3>
      <p className="mt-0.5 text-muted">
        {price_range.min < price_range.max ? (
          <>
            From <Money amount={price_range.min} currency={currency} />
          </>
        ) : (
          <Price offer={featured} currency={currency} />
        )}
      </p>
      {flag && (
        <span className="absolute top-3 left-3 rounded-full bg-surface px-2.5 py-1 text-xs font-semibold">{flag}</span>
      )}
    </StoreLink>
  );
}

export function ProductGrid({ products, basePath }: { products: ProductView[]; basePath: string }): ReactNode {
  return (
    <ul className="grid grid-cols-2 gap-x-4 gap-y-8 sm:grid-cols-3 sm:gap-x-6 lg:grid-cols-4">
      {products.map((view) => (
        <li key={view.product.id}>
          <ProductCard view={view} basePath={basePath} />
        </li>
      ))}
    </ul>
  );
}
