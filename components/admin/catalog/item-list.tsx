"use client";

import { Plus, Tags } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";
import { useControl } from "../data/control";
import { useLive } from "../data/queries";
import { useUrlState } from "../data/use-url-state";
import { NoMatches } from "../lists/no-matches";
import { PAGE_SIZE, Paged } from "../lists/paged";
import { SearchInput } from "../lists/search-input";
import { ItemTable } from "./item-table";
import { NewProductDialog } from "./product-dialogs";
import { useCatalog } from "./use-catalog";

export function ItemList(): ReactNode {
  const { items } = useControl();
  const currency = useCatalog().data?.currency;
  const [{ q, cursor }, setUrl] = useUrlState("q", "cursor");
  const [creating, setCreating] = useState(false);
  const search = (text: string): void => setUrl({ q: text, cursor: "" });
  // A checkout takes stock when it is paid.
  const query = useLive(
    ["items", q, cursor],
    ["catalog", "checkout", "order"],
    () => items.list({ q, cursor, limit: PAGE_SIZE }),
    {
      keepPrevious: true,
    },
  );

  const empty = q ? (
    <NoMatches noun="items" onClear={() => search("")} />
  ) : (
    <EmptyState icon={Tags} title="No products here">
      Create one, or import a file.
    </EmptyState>
  );
  return (
    <>
      <div className="mb-3 flex justify-between gap-2">
        <SearchInput label="Search the items" placeholder="Title, id, SKU or tag" value={q} onChange={search} />
        <Button icon={Plus} disabled={!currency} onClick={() => setCreating(true)}>
          New product
        </Button>
      </div>
      <Card flush>
        <Paged query={query} empty={empty} steps={["Previous", "Next"]}>
          {(rows) => <ItemTable items={rows} />}
        </Paged>
      </Card>
      {creating && currency && (
        <NewProductDialog currency={currency} onCreated={search} onClose={() => setCreating(false)} />
      )}
    </>
  );
}
