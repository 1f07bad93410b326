import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "@/lib/server/start";
import { lastingDatabase, onPostgres } from "../support/database";
import { openStore } from "../support/server";
import { lines } from "../support/shopping";

interface Outage {
  url: string;
  begin(): void;
  end(): void;
}

/** Another program holds SQLite's write lock. */
function lock(path: string): Outage {
  let holder: Sqlite.Database;
  return { url: path, begin: () => (holder = new Sqlite(path)).exec("BEGIN IMMEDIATE"), end: () => holder.close() };
}

/** A relay to PostgreSQL that drops every connection, old and new. */
async function disconnect(database: string): Promise<Outage> {
  const url = new URL(database);
  const target = { host: url.hostname, port: Number(url.port) };
  const sockets: Socket[] = [];
  let down = false;
  const relay = createServer((near) => {
    if (down) return near.destroy();
    const far = connect(target);
    for (const socket of [near, far]) sockets.push(socket.on("error", () => undefined));
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void relay.close());
  url.port = String((relay.address() as AddressInfo).port);
  return {
    url: url.href,
    begin() {
      down = true;
      for (const socket of sockets) socket.destroy();
    },
    end: () => (down = false),
  };
}

test("while the database is away every API answers 503 with Retry-After, and then it recovers by itself", async () => {
  const database = await lastingDatabase();
  const outage = onPostgres ? await disconnect(database) : lock(database);
  const server = await startServer({ pages: false, db: outage.url });
  onTestFinished(() => server.close());
  const store = await openStore(server);
  const create = (transport: "rest" | "mcp") =>
    store.agent({ transport }).call("create_cart", { body: { line_items: lines() }, key: transport });

  outage.begin();
  const body = JSON.stringify({ item_id: "item_123", quantity: 1 });
  const replies = [
    await create("rest"),
    await create("mcp"),
    await store.control("POST", "/clock", { advance_seconds: 1 }),
    await fetch(`${store.url}/api/store/cart/items`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body,
    }),
    ...(onPostgres ? [await fetch(`${server.url}/healthz`)] : []),
  ];
  for (const { status, headers } of replies) expect([status, headers.get("retry-after")]).toEqual([503, "1"]);

  outage.end();
  await expect.poll(async () => (await create("rest")).status, { timeout: 20_000 }).toBe(201);
  expect((await create("mcp")).status).toBe(200);
  expect((await store.control("GET", "/carts")).body.total).toBe(2);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
});
