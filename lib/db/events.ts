import { EventEmitter } from "node:events";

export const TOPICS = ["sandbox", "catalog", "cart", "checkout", "order", "scenario", "request", "webhook"] as const;

/** Says what kind of thing changed, not how: a listener reads it again. `sandbox` means that anything may have. */
export type Topic = (typeof TOPICS)[number];
export type Notice = [sandbox: string, topic: Topic];

export interface Relay {
  send(notices: Notice[]): void;
  close(): Promise<void>;
}

const COALESCE_MS = 50;

/** Tells listeners of changes, on this instance and through the relay on all others. */
export class Events {
  private readonly emitter = new EventEmitter().setMaxListeners(0);
  private readonly pending = new Map<string, Notice>();
  private relay?: Relay;

  relayThrough(relay: Relay): void {
    this.relay = relay;
  }

  publish(sandbox: string, topic: Topic): void {
    if (this.pending.size === 0) setTimeout(() => this.flush(), COALESCE_MS).unref();
    this.pending.set(`${topic} ${sandbox}`, [sandbox, topic]);
  }

  subscribe(sandbox: string, listener: (topic: Topic) => void): () => void {
    this.emitter.on(`/${sandbox}`, listener);
    return () => this.emitter.off(`/${sandbox}`, listener);
  }

  deliver(notices: Notice[]): void {
    for (const [sandbox, topic] of notices) this.emitter.emit(`/${sandbox}`, topic);
  }

  /** After a gap in the relay, every listener has to read everything again. */
  deliverToAll(): void {
    for (const name of this.emitter.eventNames()) this.emitter.emit(name, "sandbox");
  }

  async close(): Promise<void> {
    await this.relay?.close();
  }

  private flush(): void {
    const notices = [...this.pending.values()];
    this.pending.clear();
    this.deliver(notices);
    this.relay?.send(notices);
  }
}
