import type { ReactNode } from "react";
import { load, loadShop, queryOf, type StorePageProps } from "@/components/store/data/load";
import { Catalog } from "@/components/store/products/catalog";
import { StoreShell } from "@/components/store/shell/store-shell";
import { getPageContext } from "@/lib/http/page-context";
import type { Listing } from "@/lib/storefront/browse";

export default async function HomePage({ searchParams }: StorePageProps): Promise<ReactNode> {
  const query = await queryOf(searchParams);
  const [{ basePath }, shop, listing] = await Promise.all([
    getPageContext(),
    loadShop(),
    load<Listing>(`/products?${query}`),
  ]);
  return (
    <StoreShell>
      <Catalog
        shop={shop}
        basePath={basePath}
        listing={listing}
        q={query.get("q")?.trim() || undefined}
        category={query.get("category") || undefined}
      />
    </StoreShell>
  );
}
