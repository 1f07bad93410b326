"use client";

import { ArrowLeftRight, Download, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Confirm } from "@/components/ui/dialog";
import { EmptyState } from "@/components/ui/states";
import { useControl } from "../data/control";
import { download } from "../data/download";
import { useAction } from "../data/queries";
import { useUrlState } from "../data/use-url-state";
import { NoMatches } from "../lists/no-matches";
import { Paged, usePage } from "../lists/paged";
import { RequestDetail } from "./request-detail";
import { RequestFilters, useRequestFilter } from "./request-filters";
import { RequestTable } from "./request-table";
import { SplitView } from "./split-view";

export function RequestLog(): ReactNode {
  const control = useControl();
  const { filter, active, clear } = useRequestFilter();
  const query = usePage(["requests", "list", filter], ["request"], (page) =>
    control.requests.list({ ...filter, ...page }),
  );
  const empty = active ? (
    <NoMatches noun="requests" onClear={clear} />
  ) : (
    <EmptyState icon={ArrowLeftRight} title="No requests yet">
      Every protocol call to this sandbox appears here as it happens, with its reply.
    </EmptyState>
  );
  return (
    <>
      <div className="mb-3 flex flex-wrap gap-2 max-xl:has-[+div>[data-split]]:hidden">
        <RequestFilters />
      </div>
      <SplitView label="Request details" detail={(id) => <RequestDetail id={id} />}>
        <Paged query={query} empty={empty}>
          {(entries) => <RequestTable entries={entries} />}
        </Paged>
      </SplitView>
    </>
  );
}

export function RequestLogActions(): ReactNode {
  const control = useControl();
  const [, setUrl] = useUrlState("id", "cursor");
  const { filter } = useRequestFilter();
  const exportHar = useAction(async () => {
    const file = await control.call("GET /requests/har", { query: filter });
    download(`${control.name}.har`, await file.blob());
  });
  const clear = useAction(() => {
    setUrl({ id: "", cursor: "" });
    return control.requests.clear();
  });
  return (
    <>
      <Confirm
        title="Clear the requests?"
        description="All requests of this sandbox are deleted, and the report's findings with them. Carts, checkouts and orders stay."
        confirmLabel="Clear"
        trigger={<Button icon={Trash2}>Clear</Button>}
        onConfirm={() => clear.mutate()}
      />
      <Button icon={Download} loading={exportHar.isPending} onClick={() => exportHar.mutate()}>
        Export HAR
      </Button>
    </>
  );
}
