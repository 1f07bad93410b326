import type { CatalogData } from "@/lib/commerce/catalog-schema";
import { batched } from "./batch";
import { insertCatalog } from "./catalogs";
import type { Connection } from "./connection";
import type { Prisma, Sandbox as SandboxRow } from "./generated/sqlite/client";
import { searchable, storable } from "./rows";

export type { SandboxRow };
export type SandboxStamp = Pick<SandboxRow, "id" | "name" | "revision" | "catalogRevision">;
type SandboxEdit = Pick<Prisma.SandboxUpdateManyMutationInput, "settings" | "keys" | "seedHash" | "clockOffsetMs">;

function named(text: string | undefined): Prisma.SandboxWhereInput {
  return text ? { name: { contains: searchable(text) } } : {};
}

export class SandboxTable {
  /** Just enough to tell whether a cached sandbox is current. Every request starts with it. */
  readonly stamp: (name: string) => Promise<SandboxStamp | undefined>;

  constructor(private readonly db: Connection) {
    // Waiting out the turn of the event loop gathers every request that has arrived.
    this.stamp = batched(async (names: string[]) => {
      const rows = await db.run((prisma) =>
        prisma.sandbox.findMany({
          where: { name: { in: [...new Set(names)].map(storable) } },
          select: { id: true, name: true, revision: true, catalogRevision: true },
        }),
      );
      return (name) => rows.find((row) => row.name === name);
    }, setImmediate);
  }

  find(id: string): Promise<SandboxRow | null> {
    return this.db.run((prisma) => prisma.sandbox.findUnique({ where: { id } }));
  }

  count(text?: string): Promise<number> {
    return this.db.run((prisma) => prisma.sandbox.count({ where: named(text) }));
  }

  /** Newest first. Ids begin with their time of creation. */
  list(limit: number, beforeId?: string, text?: string): Promise<SandboxRow[]> {
    const where = { ...named(text), id: beforeId ? { lt: storable(beforeId) } : undefined };
    return this.db.run((prisma) => prisma.sandbox.findMany({ where, orderBy: { id: "desc" }, take: limit }));
  }

  /** With `replacing`, that sandbox and all of its rows go in the same transaction. */
  create(row: SandboxRow, catalog: CatalogData, replacing?: string): Promise<void> {
    return this.db.transaction(async (prisma) => {
      if (replacing) await prisma.sandbox.delete({ where: { id: replacing }, select: { id: true } });
      await prisma.sandbox.createMany({ data: [row] });
      await insertCatalog(prisma, row.id, catalog);
    });
  }

  /** With `revision`, only if nobody has changed the sandbox since. */
  async update(id: string, edit: SandboxEdit, revision?: number): Promise<boolean> {
    const data = { ...edit, revision: { increment: 1 }, lastUsedAt: new Date() };
    const { count } = await this.db.run((prisma) => prisma.sandbox.updateMany({ where: { id, revision }, data }));
    return count > 0;
  }

  async touch(id: string): Promise<void> {
    await this.db.run((prisma) => prisma.sandbox.updateMany({ where: { id }, data: { lastUsedAt: new Date() } }));
  }

  /** With `idleSince`, only if it has not been used since. */
  async delete(id: string, idleSince?: Date): Promise<boolean> {
    const where = { id, lastUsedAt: idleSince && { lt: idleSince } };
    return (await this.db.run((prisma) => prisma.sandbox.deleteMany({ where }))).count > 0;
  }
}
