"use client";

import {
  keepPreviousData,
  useMutation,
  useQuery,
  useQueryClient,
  type UseMutationResult,
  type UseQueryResult,
} from "@tanstack/react-query";
import { toast } from "sonner";
import { messageOf } from "@/components/ui/states";
import type { Topic } from "@/lib/db/events";
import { refresh } from "./live";

interface LiveOptions {
  enabled?: boolean;
  /** Shows the last key's data while the next loads, as a list does while its filter changes. */
  keepPrevious?: boolean;
  /** For what changes with time alone, which sends no event. */
  refetchInterval?: number;
}

/** A query that is read again whenever the server reports a change to one of `topics`. */
export function useLive<Data>(
  key: readonly unknown[],
  topics: readonly Topic[],
  load: () => Promise<Data>,
  { keepPrevious, ...options }: LiveOptions = {},
): UseQueryResult<Data> {
  return useQuery({
    queryKey: key,
    queryFn: load,
    meta: { topics },
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    refetchOnWindowFocus: false,
    ...options,
  });
}

interface ActionOptions<Result> {
  /** The toast on success. */
  done?: string | ((result: Result) => string);
  /** The caller shows `error` itself, as a form does, so there is no toast for it. */
  inline?: boolean;
  onSuccess?(result: Result): void;
}

/** A write. It reports its outcome, and stays pending until the page shows its effect. */
export function useAction<Result, Input = void>(
  run: (input: Input) => Promise<Result>,
  { done, inline, onSuccess }: ActionOptions<Result> = {},
): UseMutationResult<Result, Error, Input> {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: run,
    async onSuccess(result) {
      await refresh(queries, ["sandbox"]);
      if (done) toast.success(typeof done === "string" ? done : done(result));
      onSuccess?.(result);
    },
    onError(error) {
      if (!inline) toast.error(messageOf(error));
    },
  });
}
