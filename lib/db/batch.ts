interface Waiter<K, V> {
  key: K;
  resolve(value: V | Promise<V>): void;
  reject(error: unknown): void;
}

const MAX_BATCH = 200;

/**
 * Gathers the calls of one turn of the event loop into one. A Prisma query costs far more than a row, so concurrent
 * requests share their queries. Each call is still answered by a query that began after it was made.
 */
export function batched<K, V>(load: (keys: K[]) => Promise<(key: K) => V | Promise<V>>): (key: K) => Promise<V> {
  let waiting: Waiter<K, V>[] = [];

  function flush(batch: Waiter<K, V>[]): void {
    if (waiting === batch) waiting = [];
    load(batch.map((waiter) => waiter.key)).then(
      (answer) => batch.forEach((waiter) => waiter.resolve(answer(waiter.key))),
      (error: unknown) => batch.forEach((waiter) => waiter.reject(error)),
    );
  }

  return (key) =>
    new Promise((resolve, reject) => {
      if (waiting.length === MAX_BATCH) waiting = [];
      if (waiting.push({ key, resolve, reject }) === 1) setImmediate(flush, waiting);
    });
}
