/** The control API's client. It takes only types from the server, so it runs wherever `fetch` does. */
import { send, type ClientOptions, type RawInput } from "./client/http";
import { sandboxClient, type SandboxClient } from "./client/sandbox";
import type { Body, Caller, Query, Reply, Sandbox, ServerRoutes } from "./client/types";

export { ControlError, type ClientOptions } from "./client/http";
export type { SandboxClient } from "./client/sandbox";
export type * from "./client/types";

export interface Client {
  /** Any route, such as `call("GET /api/scenarios")`. */
  call: Caller<keyof ServerRoutes>;
  /** Gives the new sandbox's description and its calls in one. */
  createSandbox(body?: Body<"POST /api/sandboxes">): Promise<Sandbox & SandboxClient>;
  listSandboxes(query?: Query<"GET /api/sandboxes">): Promise<Reply<"GET /api/sandboxes">>;
  /** The calls of a sandbox that exists. */
  sandbox(name?: string): SandboxClient;
}

export function createClient(options: ClientOptions): Client {
  const call = ((route: string, input?: RawInput) => send(options, route, input)) as Client["call"];
  const sandbox = (name = "default"): SandboxClient => sandboxClient(options, call, name);
  return {
    call,
    sandbox,
    async createSandbox(body) {
      const created = await call("POST /api/sandboxes", { body });
      return { ...created, ...sandbox(created.name) };
    },
    listSandboxes: (query) => call("GET /api/sandboxes", { query }),
  };
}
