import { setTimeout as sleep } from "node:timers/promises";
import { Conflict, DatabaseUnavailable } from "@/lib/db/errors";
import type { Runtime } from "@/lib/sandbox/runtime";
import { UnknownSandbox } from "@/lib/sandbox/sandbox";

const PAUSE_MS = 100;
const RETRY_MS = 1000;

/** Gives the milliseconds after which it wants another turn, nothing to wait for a change, or "done". */
export type Turn = () => Promise<number | undefined | "done">;

const watched = new WeakMap<Runtime, Set<string>>();

function afterFailure(error: unknown): number | "done" {
  if (error instanceof Conflict || error instanceof DatabaseUnavailable) return RETRY_MS;
  if (!(error instanceof UnknownSandbox)) console.error(error);
  return "done";
}

/** Gives `turn` a turn now and after each change in the sandbox, one at a time. A second watch of it is ignored. */
export function watch(runtime: Runtime, sandbox: string, turn: Turn): void {
  const { closing, db } = runtime;
  const names = watched.get(runtime) ?? new Set();
  if (names.has(sandbox)) return;
  watched.set(runtime, names.add(sandbox));

  let changed = new AbortController();
  const unsubscribe = db.events.subscribe(sandbox, () => changed.abort());

  async function loop(): Promise<void> {
    while (!closing.aborted) {
      const { signal } = (changed = new AbortController());
      const next = await turn().catch((error: unknown) => (closing.aborted ? "done" : afterFailure(error)));
      if (next === "done") return;
      await (next === undefined
        ? signal.aborted || new Promise((resolve) => signal.addEventListener("abort", resolve))
        : sleep(next, undefined, { signal, ref: false }).catch(() => undefined));
      await sleep(PAUSE_MS, undefined, { ref: false });
    }
  }
  void loop().finally(() => {
    unsubscribe();
    names.delete(sandbox);
  });
}
