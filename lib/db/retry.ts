import { setTimeout as sleep } from "node:timers/promises";
import { Conflict, DatabaseUnavailable } from "./errors";

const MAX_ATTEMPTS = 40;

/** Runs "load, decide, commit" again for as long as another writer gets in between. */
export async function retryOnConflict<T>(attempt: (isRetry: boolean) => Promise<T>): Promise<T> {
  for (let count = 0; count < MAX_ATTEMPTS; count++) {
    try {
      return await attempt(count > 0);
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      if (count > 0) await sleep(Math.random() * count * 3);
    }
  }
  throw new DatabaseUnavailable("Too many writers are changing the same thing.");
}
