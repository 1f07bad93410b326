import { ControlError, type Settings } from "@/lib/control/client";
import { Agent, type AgentOptions } from "./agent";
import type { TestServer } from "./server";

/** A new sandbox behind the typed client, with an agent that shops there. */
export async function openShop(server: TestServer, binding: AgentOptions = {}, settings: Partial<Settings> = {}) {
  const store = await server.client.createSandbox({ settings });
  return { store, agent: new Agent(store.url, binding) };
}

/** The problem document of a call that must be refused. */
export async function problemOf(call: Promise<unknown>) {
  const outcome = await call.catch((error: unknown) => error);
  if (outcome instanceof ControlError) return outcome.problem;
  throw new Error(`The call was not refused: ${JSON.stringify(outcome)}`, { cause: outcome });
}
