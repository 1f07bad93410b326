import type { Scene } from "@/lib/http/router";
import type { Trace } from "@/lib/sandbox/journal-entry";
import type { Sandbox } from "@/lib/sandbox/sandbox";
import type { Release } from "./releases/release";

/** One request to a protocol endpoint, on any transport. */
export interface Exchange extends Scene {
  request: Request;
  /** The body as it arrived. */
  body: Buffer;
  sandbox: Sandbox;
  /** The endpoint's release, until negotiation puts the agent's in its place. */
  release: Release;
  trace: Trace;
  /** What a network scenario wants done to the reply. */
  sabotage?: "cut" | "garble";
}
