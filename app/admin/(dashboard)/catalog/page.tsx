import type { ReactNode } from "react";
import { CatalogView } from "@/components/admin/catalog/catalog-view";

export const metadata = { title: "Catalog" };

export default function CatalogPage(): ReactNode {
  return <CatalogView />;
}
