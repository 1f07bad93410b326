import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "pg";
import { onTestFinished } from "vitest";

const SERVER_URL = process.env.TEST_DATABASE_URL;

export const onPostgres = Boolean(SERVER_URL);

async function administer(statement: string): Promise<void> {
  const client = new Client({ connectionString: SERVER_URL });
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** An empty database: in the PostgreSQL server that TEST_DATABASE_URL names, or else in memory. */
export async function createDatabase(): Promise<{ url: string; drop(): Promise<void> }> {
  if (!SERVER_URL) return { url: ":memory:", drop: async () => undefined };
  const name = `test_${randomBytes(8).toString("hex")}`;
  await administer(`CREATE DATABASE ${name}`);
  const url = new URL(SERVER_URL);
  url.pathname = `/${name}`;
  return { url: url.href, drop: () => administer(`DROP DATABASE ${name} WITH (FORCE)`) };
}

/** An empty database that outlives a server, until the test ends. On SQLite it is a file. */
export async function lastingDatabase(): Promise<string> {
  if (onPostgres) {
    const { url, drop } = await createDatabase();
    onTestFinished(drop);
    return url;
  }
  const folder = mkdtempSync(join(tmpdir(), "ucp-db-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, "store.db");
}
