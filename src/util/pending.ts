/** The promises that have not settled yet, for code that has to wait until there are none. */
export class Pending {
  private readonly promises = new Set<Promise<unknown>>();

  add<T>(promise: Promise<T>): Promise<T> {
    this.promises.add(promise);
    return promise.finally(() => this.promises.delete(promise));
  }

  /** Also waits for promises that are added meanwhile. */
  async settled(): Promise<void> {
    while (this.promises.size > 0) await Promise.allSettled(this.promises);
  }
}
