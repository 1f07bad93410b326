import clsx from "clsx";
import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";
import type { Listing, Shop } from "@/lib/storefront/browse";
import { homeHref, StoreLink } from "../shell/store-link";
import { Hero } from "./hero";
import { ProductGrid } from "./product-grid";

interface CatalogProps {
  shop: Shop;
  basePath: string;
  listing: Listing;
  q?: string;
  category?: string;
}

function Categories({ shop, basePath, q, category }: CatalogProps): ReactNode {
  return (
    <nav aria-label="Categories" className="-mx-4 mt-3 mb-6 flex gap-2 overflow-x-auto px-4 py-1">
      {[undefined, ...shop.categories].map((name) => (
        <StoreLink
          key={name ?? ""}
          href={homeHref(basePath, { q, category: name })}
          aria-current={name === category ? "page" : undefined}
          className={clsx(
            "rounded-full border px-4 py-2 font-medium whitespace-nowrap",
            name === category ? "border-fg bg-fg text-canvas" : "hover:border-line-strong hover:bg-subtle",
          )}
        >
          {name ?? "All"}
        </StoreLink>
      ))}
    </nav>
  );
}

function Pages({ basePath, listing: { page, pages }, q, category }: CatalogProps): ReactNode {
  const step = (to: number, label: string): ReactNode =>
    to >= 1 &&
    to <= pages && (
      <Button asChild size="lg">
        <StoreLink href={homeHref(basePath, { q, category, page: String(to) })}>{label}</StoreLink>
      </Button>
    );
  return (
    <nav aria-label="Pages" className="mt-10 flex items-center justify-center gap-5 text-muted">
      {step(page - 1, "Previous")}
      Page {page} of {pages}
      {step(page + 1, "Next")}
    </nav>
  );
}

export function Catalog(props: CatalogProps): ReactNode {
  const { shop, basePath, listing, q, category } = props;
  const front = !q && !category && listing.page === 1;
  return (
    <div className="mx-auto w-full max-w-6xl px-4 pt-6 sm:px-6 sm:pt-8">
      {front ? <Hero name={shop.name} products={listing.products} /> : <h1 className="sr-only">{shop.name}</h1>}
      <div className="flex items-baseline justify-between gap-4">
        <h2 className="min-w-0 text-2xl font-semibold tracking-tight wrap-anywhere">
          {q ? `Results for “${q}”` : (category ?? "All products")}
        </h2>
        <p className="shrink-0 text-muted">
          {listing.total} {listing.total === 1 ? "product" : "products"}
        </p>
      </div>
      <Categories {...props} />
      {listing.products.length > 0 ? (
        <ProductGrid products={listing.products} basePath={basePath} />
      ) : (
        <EmptyState icon={SearchX} title={front ? "The shelves are empty" : "Nothing matches"}>
          {front ? "Add products in the dashboard." : "Try another word or category."}
        </EmptyState>
      )}
      {listing.page <= listing.pages && listing.pages > 1 && <Pages {...props} />}
    </div>
  );
}
