import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Prisma, PrismaClient } from "./generated/sqlite/client";

type Dialect = "sqlite" | "postgres";

const FIND_LEDGER: Record<Dialect, string> = {
  sqlite: `SELECT name FROM sqlite_master WHERE name = '_migrations'`,
  postgres: `SELECT 1 AS found WHERE to_regclass('_migrations') IS NOT NULL`,
};

async function pending(prisma: Prisma.TransactionClient, dialect: Dialect, known: string[]): Promise<string[]> {
  const ledger = await prisma.$queryRawUnsafe<unknown[]>(FIND_LEDGER[dialect]);
  const rows = ledger.length > 0 ? await prisma.$queryRaw<{ name: string }[]>`SELECT name FROM _migrations` : [];
  const newer = rows.find((row) => !known.includes(row.name));
  if (newer) {
    throw new Error(`it was made by a newer ucp-sandbox (migration ${newer.name}). Upgrade, or name another --db.`);
  }
  return known.filter((name) => !rows.some((row) => row.name === name));
}

/** Applies the committed migrations without Prisma's schema engine, which an installed package lacks. */
export async function migrate(prisma: PrismaClient, dialect: Dialect, folder: string): Promise<void> {
  const known = readdirSync(folder)
    .filter((name) => /^\d+_/.test(name))
    .sort();
  try {
    if ((await pending(prisma, dialect, known)).length === 0) return;
    await prisma.$transaction(
      async (tx) => {
        if (dialect === "postgres") {
          // Instances that start together take turns.
          await tx.$executeRaw`SET LOCAL lock_timeout = 0`;
          await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('ucp-sandbox migrations'))`;
        }
        await tx.$executeRaw`CREATE TABLE IF NOT EXISTS _migrations (name TEXT NOT NULL PRIMARY KEY)`;
        for (const name of await pending(tx, dialect, known)) {
          const statements = readFileSync(join(folder, name, "migration.sql"), "utf8").split(/;\s*$/m);
          for (const statement of statements) if (statement.trim()) await tx.$executeRawUnsafe(statement);
          await tx.$executeRaw`INSERT INTO _migrations (name) VALUES (${name})`;
        }
      },
      { maxWait: 10_000, timeout: 600_000 },
    );
  } catch (error) {
    await prisma.$disconnect();
    const reason = error instanceof Error ? error.message.trim().split("\n").at(-1) : String(error);
    throw new Error(`Cannot open the database: ${reason}`, { cause: error });
  }
}
