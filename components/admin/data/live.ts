"use client";

import { useQueryClient, type Query, type QueryClient } from "@tanstack/react-query";
import { createContext, useEffect, useState } from "react";
import type { SandboxClient } from "@/lib/control/client";
import type { Topic } from "@/lib/db/events";

export type Connection = "connecting" | "live" | "disconnected";

export const ConnectionContext = createContext<Connection>("connecting");

const PAUSE_MS = 250;
const RETRY_MS = 2000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Reads again what depends on these topics. `sandbox` stands for all of them. */
export async function refresh(queries: QueryClient, topics: readonly Topic[]): Promise<void> {
  const predicate = ({ meta }: Query): boolean => {
    const own = meta?.topics as Topic[] | undefined;
    return own !== undefined && topics.some((topic) => topic === "sandbox" || own.includes(topic));
  };
  // A first load that is under way may predate the change, and invalidating alone would let it stand.
  await queries.cancelQueries({ predicate });
  await queries.invalidateQueries({ predicate });
}

/** One refresh at a time, with a pause after each, so that a flood of events cannot starve the page. */
function refresher(queries: QueryClient): (topic: Topic) => void {
  const pending = new Set<Topic>();
  let running = false;
  async function drain(): Promise<void> {
    running = true;
    while (pending.size > 0) {
      const topics = [...pending];
      pending.clear();
      await Promise.race([refresh(queries, topics), sleep(5000)]);
      await sleep(PAUSE_MS);
    }
    running = false;
  }
  return (topic) => {
    pending.add(topic);
    if (!running) void drain();
  };
}

/** Keeps every live query fresh from the sandbox's event stream. */
export function useEventStream(control: SandboxClient): Connection {
  const queries = useQueryClient();
  const [connection, setConnection] = useState<Connection>("connecting");

  useEffect(() => {
    const changed = refresher(queries);
    let stream = new AbortController();

    async function follow(signal: AbortSignal): Promise<void> {
      const events = await control.events(signal);
      setConnection("live");
      changed("sandbox");
      for await (const { topic } of events) changed(topic);
    }

    async function connect(): Promise<void> {
      stream.abort();
      // A browser allows six connections to a host, so tabs in the background give theirs up.
      if (document.hidden) return;
      const { signal } = (stream = new AbortController());
      while (!signal.aborted) {
        // However the stream ends, reading the sandbox again tells the shell why.
        await follow(signal).catch(() => undefined);
        if (signal.aborted) return;
        setConnection("disconnected");
        await sleep(RETRY_MS);
        void queries.invalidateQueries({ queryKey: ["sandbox"] });
      }
    }

    const reconnect = (): void => void connect();
    reconnect();
    document.addEventListener("visibilitychange", reconnect);
    return () => {
      document.removeEventListener("visibilitychange", reconnect);
      stream.abort();
    };
  }, [queries, control]);

  return connection;
}
