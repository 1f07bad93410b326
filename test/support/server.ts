import { afterAll, beforeAll } from "vitest";
import { startServer, type RunningServer, type ServerOptions } from "@/lib/server/start";
import { Agent, type AgentOptions, type Json } from "./agent";
import { createDatabase, onPostgres } from "./database";

export interface Store {
  name: string;
  /** The `/s/{name}` base. */
  url: string;
  /** Calls the control API below this sandbox, such as `control("POST", "/clock", {...})`. */
  control(method: string, path: string, body?: unknown): Promise<{ status: number; headers: Headers; body: Json }>;
  agent(options?: AgentOptions): Agent;
}

/** A new sandbox on a server that is already running. */
export async function openStore(server: { url: string; adminToken?: string }, settings: object = {}): Promise<Store> {
  async function send(method: string, path: string, body?: unknown) {
    const response = await fetch(`${server.url}/api/sandboxes${path}`, {
      method,
      headers: {
        "Content-Type": "application/json",
        ...(server.adminToken && { Authorization: `Bearer ${server.adminToken}` }),
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }
  const created = await send("POST", "", { settings });
  if (created.status !== 201) throw new Error(`No sandbox: ${JSON.stringify(created.body)}`);
  const { name, url } = created.body;
  return {
    name,
    url,
    control: (method, path, body) => send(method, `/${name}${path}`, body),
    agent: (options) => new Agent(url, options),
  };
}

export type TestServer = RunningServer & { store(settings?: object): Promise<Store> };

function useServers(count: number, options: ServerOptions): TestServer[] {
  const servers = Array.from({ length: count }, () => {
    const server = { store: (settings) => openStore(server, settings) } as TestServer;
    return server;
  });
  let drop: () => Promise<void>;
  beforeAll(async () => {
    const database = await createDatabase();
    drop = database.drop;
    const start = () => startServer({ pages: false, offline: true, db: database.url, ...options });
    await Promise.all(servers.map(async (server) => Object.assign(server, await start())));
  });
  afterAll(async () => {
    await Promise.all(servers.map((server) => server.close()));
    await drop();
  });
  return servers;
}

/** One real server, without pages, for all the tests of a file. Its members exist once the tests have begun. */
export function useServer(options: ServerOptions = {}): TestServer {
  return useServers(1, options)[0]!;
}

/** On PostgreSQL, two servers that start together on one empty database. On SQLite, one. */
export function useInstances(): TestServer[] {
  return useServers(onPostgres ? 2 : 1, {});
}
