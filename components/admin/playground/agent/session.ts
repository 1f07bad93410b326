import type { Knowledge, PaymentAction, Setup } from "./knowledge";
import { HANDED_OFF, learn, type Halt } from "./learn";
import { nextMove, type Move } from "./script";
import { again, requestFor, send, type HttpRequest, type Reply } from "./transport";

/** Long enough for an audience to follow the buyer's page. */
const PACE_MS = 450;
const POLL_MS = 2000;
const MAX_POLLS = 15;

export interface CallEntry {
  move: Move;
  request: HttpRequest;
  reply?: Reply;
  summary?: string;
  failed?: boolean;
}

/** A JSON-RPC message between this page and one that it frames. */
export interface MessageEntry {
  from: "host" | "page";
  /** Of the message, or of the request that it answers. */
  method: string;
  message: unknown;
}

export interface SessionState {
  entries: (CallEntry | MessageEntry)[];
  knowledge: Knowledge;
  running: boolean;
  halt?: Halt;
  /** The payment action whose page is on show. */
  action?: PaymentAction;
}

/** One run of the script, as a store that React subscribes to. */
export class Session {
  private state: SessionState = { entries: [], knowledge: { done: [] }, running: false };
  private readonly listeners = new Set<() => void>();
  private stopper = new AbortController();
  private unanswered?: { move: Move; request: HttpRequest; notBefore: number };
  /** Ends the wait under way, if there is one. */
  private wake = (): void => {};

  readonly getState = (): SessionState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  readonly log = (entry: MessageEntry): void => this.set({ entries: [...this.state.entries, entry] });

  /** The buyer may have changed the checkout, so the agent reads it before it writes. */
  readonly doubt = (): void => this.set({ knowledge: { ...this.state.knowledge, stale: true } });

  readonly finishAction = (): void => {
    if (this.state.action) this.wake();
  };

  readonly stop = (): void => {
    this.stopper.abort();
    this.wake();
  };

  readonly handOff = (): void => {
    this.unanswered = undefined;
    this.set({ halt: HANDED_OFF, knowledge: { ...this.state.knowledge, stale: true } });
  };

  /** The buyer has finished a page, so the agent takes over again. */
  resume(setup: Setup): Promise<void> {
    this.unanswered = undefined;
    this.doubt();
    return this.run(setup, "all");
  }

  /** Makes the next call, or every call until the script ends or halts. */
  async run(setup: Setup, extent: "step" | "all"): Promise<void> {
    if (this.state.running) return;
    const { signal } = (this.stopper = new AbortController());
    this.set({ running: true, halt: undefined });
    let polls = 0;
    for (let move = this.next(setup); move && !signal.aborted; move = this.next(setup)) {
      if (move.polls && ++polls > MAX_POLLS) {
        this.set({
          halt: {
            kind: "retry",
            title: "The payment is still in progress",
            advice: "Retry later, or move the clock on.",
          },
        });
        break;
      }
      await this.play(move, setup, signal);
      if (extent === "step" || this.state.halt || !this.next(setup)) break;
      await this.wait(matchMedia("(prefers-reduced-motion)").matches ? 0 : PACE_MS);
    }
    this.set({ running: false });
  }

  private next(setup: Setup): Move | undefined {
    return this.unanswered?.move ?? nextMove(this.state.knowledge, setup);
  }

  private async play(move: Move, setup: Setup, signal: AbortSignal): Promise<void> {
    const { unanswered } = this;
    if (unanswered) await this.wait(unanswered.notBefore - Date.now());
    else if (move.polls) await this.wait(POLL_MS);
    else if (move.action) await this.show(move.action);
    if (signal.aborted) return;

    const request = unanswered
      ? again(unanswered.request)
      : requestFor(move.call, this.state.knowledge.endpoint, setup);
    const sent: CallEntry = { move, request };
    this.set({ entries: [...this.state.entries, sent] });
    const reply = await send(request, signal);
    const { knowledge, summary, halt } = learn(move, reply, this.state.knowledge, setup);
    const notBefore = Date.now() + (halt?.retryAfter ?? 0) * 1000;
    this.unanswered = halt?.kind === "resend" ? { move, request, notBefore } : undefined;
    const answered = { ...sent, reply, summary, failed: halt && halt.kind !== "buyer" };
    this.set({ knowledge, halt, entries: this.state.entries.map((entry) => (entry === sent ? answered : entry)) });
  }

  private async show(action: PaymentAction): Promise<void> {
    this.set({ action });
    await this.wait();
    const { knowledge } = this.state;
    this.set({ action: undefined, knowledge: { ...knowledge, done: [...knowledge.done, action.id] } });
  }

  /** Without a time, it waits until it is woken. */
  private wait(ms?: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (this.stopper.signal.aborted) resolve();
      else if (ms !== undefined) setTimeout(resolve, Math.min(ms, 2 ** 30));
    });
  }

  private set(changes: Partial<SessionState>): void {
    this.state = { ...this.state, ...changes };
    for (const listener of this.listeners) listener();
  }
}
