import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import type { Agent, AgentOptions, Json, OperationName } from "../agent";
import type { Store } from "../server";
import { servePeer } from "../wire";

export interface Trial {
  store: Store;
  agent: Agent;
  /** False is the same run, done right. */
  wrong: boolean;
}

export interface Mistake {
  rule: string;
  /** Tells apart several mistakes against one rule. */
  how?: string;
  /** Default: the newest release over REST and the oldest over MCP. */
  on?: AgentOptions[];
  settings?: object;
  /** Where it is not the rule's own. */
  level?: string;
  message: RegExp;
  run(trial: Trial): Promise<unknown>;
}

const binding = (release: string, transport: "rest" | "mcp") => ({ release, transport });
export const AUGUST = [binding("2026-08-25", "rest"), binding("2026-08-25", "mcp")];
export const SINCE_APRIL = [binding("2026-08-25", "mcp"), binding("2026-04-08", "rest")];
export const REST = [binding("2026-08-25", "rest"), binding("2026-01-11", "rest")];
export const JANUARY = [binding("2026-01-23", "rest"), binding("2026-01-11", "mcp")];
const ENDS = [binding("2026-08-25", "rest"), binding("2026-01-11", "mcp")];

/** Each mistake on each of its bindings, with a name for the test. */
export function trialsOf(mistakes: Mistake[]) {
  return mistakes.flatMap((mistake) =>
    (mistake.on ?? ENDS).map((options) => ({
      ...mistake,
      options,
      name: [mistake.rule, mistake.how, options.release, options.transport].filter(Boolean).join(", "),
    })),
  );
}

export async function findingsOf(store: Store): Promise<Json[]> {
  const { status, body } = await store.control("GET", "/report");
  expect(status).toBe(200);
  return body.findings;
}

export async function arm(store: Store, type: string, more: object = {}): Promise<void> {
  expect((await store.control("POST", "/scenarios", { type, ...more })).status).toBe(201);
}

/** Makes a call whose reply never arrives, and gives its key. */
export async function lose(store: Store, agent: Agent, operation: OperationName, call: object): Promise<string> {
  const key = randomUUID();
  await arm(store, "lost_reply");
  await expect(agent.call(operation, { ...call, key })).rejects.toThrow();
  return key;
}

interface Hosting {
  edit?(profile: Json): unknown;
  headers?: Record<string, string>;
  status?: number;
}

/** The same agent, with a copy of its profile that the test hosts. */
export async function hosting(
  { store, agent }: Pick<Trial, "store" | "agent">,
  { edit, headers = { "Cache-Control": "public, max-age=60" }, status = 200 }: Hosting,
): Promise<Agent> {
  const profile = await (await fetch(agent.profile)).json();
  edit?.(profile);
  const url = await servePeer((_, response) => response.writeHead(status, headers).end(JSON.stringify(profile)));
  return store.agent({ release: agent.release, transport: agent.transport, profile: `${url}/profile.json` });
}

/** A capability's entry in a profile of any release. */
export function capabilityIn(profile: Json, name: string): Json {
  const { capabilities } = profile.ucp;
  return Array.isArray(capabilities) ? capabilities.find((it) => it.name === name) : capabilities[name][0];
}
