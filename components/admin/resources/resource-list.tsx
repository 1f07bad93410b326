"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";
import { useControl } from "../data/control";
import { AdminLink } from "../data/paths";
import { useUrlState } from "../data/use-url-state";
import { FilterSelect } from "../lists/filter-select";
import { humanize } from "../lists/format";
import { NoMatches } from "../lists/no-matches";
import { Paged, usePage } from "../lists/paged";
import { SearchInput } from "../lists/search-input";
import { EXPIRY_POLL, KINDS, RESOURCE_TOPICS, type Kind, type ResourceRow } from "./kinds";
import { ResourceTable } from "./resource-table";

export function ResourceList({ kind }: { kind: Kind }): ReactNode {
  const control = useControl();
  const [filters, setUrl] = useUrlState("q", "status", "cursor");
  const { icon, statuses, source } = KINDS[kind];
  // The server judges the status, and names the valid ones when a link has another.
  const filter = { q: filters.q, status: filters.status as never };
  const query = usePage<ResourceRow>(
    [kind, "list", filter],
    RESOURCE_TOPICS,
    (page) => control[kind].list({ ...filter, ...page }),
    EXPIRY_POLL,
  );

  const playground = (
    <Button asChild>
      <AdminLink to="/playground">Open the playground</AdminLink>
    </Button>
  );
  const empty = Object.values(filters).some(Boolean) ? (
    <NoMatches noun={kind} onClear={() => setUrl({ q: "", status: "", cursor: "" })} />
  ) : (
    <EmptyState icon={icon} title={`No ${kind} yet`} action={playground}>
      {source}
    </EmptyState>
  );

  return (
    <>
      <div className="mb-3 flex flex-wrap gap-2">
        <SearchInput
          label={`Search ${kind}`}
          placeholder="Id, item, name or email"
          value={filters.q}
          onChange={(q) => setUrl({ q, cursor: "" })}
        />
        <FilterSelect
          label="Status"
          any="Any status"
          options={statuses}
          format={humanize}
          value={filters.status}
          onChange={(status) => setUrl({ status, cursor: "" })}
        />
      </div>
      <Card flush>
        <Paged query={query} empty={empty}>
          {(rows) => <ResourceTable kind={kind} rows={rows} />}
        </Paged>
      </Card>
    </>
  );
}
