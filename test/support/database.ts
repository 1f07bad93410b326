import { randomBytes } from "node:crypto";
import { Client } from "pg";

const SERVER_URL = process.env.TEST_DATABASE_URL;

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
