/** Lets work on one key take turns within this process. It only saves retries: the database decides every race. */
export class Locks {
  private readonly tails = new Map<string, Promise<unknown>>();

  hold<T>(key: string | undefined, work: () => Promise<T>): Promise<T> {
    if (key === undefined) return work();
    const result = this.tails.get(key)?.then(work) ?? work();
    const release = (): void => {
      if (this.tails.get(key) === tail) this.tails.delete(key);
    };
    const tail: Promise<void> = result.then(release, release);
    this.tails.set(key, tail);
    return result;
  }
}
