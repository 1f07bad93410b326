"use client";

import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import type { Delegation } from "@/lib/embedded/bindings";
import type { Fields, HostError } from "@/lib/embedded/channel";
import type { Host } from "./use-host";

/** The buyer closed the host's sheet. That is their choice, not a fault to report. */
export function isAbort(error: unknown): boolean {
  return (error as HostError | null)?.code === "abort_error";
}

/** Hands an action to the host, and its answer to `accept`. */
export function useDelegation(
  host: Host,
  delegation: Delegation,
  accept: (answer: unknown) => Promise<void> | void,
): UseMutationResult<void, Error, Fields | void> {
  return useMutation({
    async mutationFn(params: Fields | void) {
      try {
        await accept(await host.session?.delegate(delegation, params ?? undefined));
      } catch (error) {
        if (!isAbort(error)) throw error;
      }
    },
  });
}
