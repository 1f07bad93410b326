"use client";

import type { UseQueryResult } from "@tanstack/react-query";
import { ChevronLeft, ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Loaded } from "@/components/ui/states";
import type { Topic } from "@/lib/db/events";
import { useLive } from "../data/queries";
import { useUrlState } from "../data/use-url-state";
import { plural } from "./format";

export const PAGE_SIZE = 25;

interface Page<Row> {
  data: Row[];
  next_cursor: string | null;
  total: number;
}

/** The page of a list that the query string's `cursor` names, kept live. */
export function usePage<Row>(
  key: readonly unknown[],
  topics: readonly Topic[],
  list: (page: { cursor?: string; limit: number }) => Promise<Page<Row>>,
  options?: { refetchInterval: number },
): UseQueryResult<Page<Row>> {
  const [{ cursor }] = useUrlState("cursor");
  return useLive([...key, cursor], topics, () => list({ cursor, limit: PAGE_SIZE }), {
    keepPrevious: true,
    ...options,
  });
}

interface PagedProps<Row> {
  /** Must have been read with the `cursor` in the query string. */
  query: UseQueryResult<Page<Row>>;
  empty: ReactNode;
  /** The labels of the two buttons, for a list in another order. */
  steps?: [back: string, on: string];
  children(rows: Row[]): ReactNode;
}

/** One page of a list that is newest first, with its loading, error and empty states and the way to other pages. */
export function Paged<Row>({ query, empty, steps = ["Newer", "Older"], children }: PagedProps<Row>): ReactNode {
  const [{ cursor }, setUrl] = useUrlState("cursor");
  // Cursors only lead on, so the way back is remembered. From a shared link, it leads to the first page.
  const [cameFrom, setCameFrom] = useState<Record<string, string | undefined>>({});

  function older(next: string): void {
    setCameFrom({ ...cameFrom, [next]: cursor });
    setUrl({ cursor: next });
  }

  return (
    <Loaded query={query}>
      {({ data, next_cursor, total }) => (
        <>
          {data.length > 0 ? children(data) : empty}
          {(cursor || next_cursor) && (
            <nav aria-label="Pages" className="flex items-center justify-end gap-2 border-t px-4 py-2">
              <p className="mr-auto text-xs text-muted">{plural(total, "result")}</p>
              <Button
                size="sm"
                icon={ChevronLeft}
                disabled={!cursor}
                onClick={() => setUrl({ cursor: cursor && cameFrom[cursor] })}
              >
                {steps[0]}
              </Button>
              <Button
                size="sm"
                disabled={!next_cursor}
                onClick={() => next_cursor && !query.isPlaceholderData && older(next_cursor)}
              >
                {steps[1]}
                <ChevronRight aria-hidden />
              </Button>
            </nav>
          )}
        </>
      )}
    </Loaded>
  );
}
