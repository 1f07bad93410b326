import { CHUNK, insertRows } from "./bulk";
import type { Connection } from "./connection";
import { Conflict } from "./errors";
import type { Prisma } from "./generated/sqlite/client";
import { before, newestFirst, storable, toPage, type Page, type PageRequest } from "./rows";

export type JournalRow = Prisma.JournalEntryCreateManyInput;

export interface Outcome {
  at: Date;
  failed: boolean;
  operation: string | null;
}

export interface JournalFilter {
  id?: string;
  transport?: string;
  operation?: string;
  status?: number;
  failed?: boolean;
  resourceIds?: string[];
  /** A scenario type, or true for any. */
  scenario?: string | true;
  /** Anywhere in the entry. */
  text?: string;
}

function whereOf({ ignoreCase }: Connection, sandboxId: string, filter: JournalFilter): Prisma.JournalEntryWhereInput {
  const { id, transport, operation, status, failed, resourceIds, scenario, text } = filter;
  return {
    sandboxId,
    id: id && storable(id),
    transport,
    operation: operation && storable(operation),
    status,
    failed,
    resourceId: resourceIds && { in: resourceIds.map(storable) },
    // The column lists every type that fired, between commas.
    scenario: scenario === true ? { not: null } : scenario && { contains: `,${storable(scenario)},` },
    // Bodies are JSON within JSON, so a quote may follow backslashes. LIKE's own marks stand for any one character.
    data: text ? { contains: storable(text).replace(/[%\\]/g, "_").replaceAll('"', '%"'), ...ignoreCase } : undefined,
  };
}

export class JournalTable {
  constructor(private readonly db: Connection) {}

  /** Entries of a sandbox that was deleted or reset meanwhile go with it. */
  async append(rows: JournalRow[]): Promise<void> {
    try {
      await this.db[rows.length > CHUNK ? "transaction" : "run"]((prisma) => insertRows(prisma, "JournalEntry", rows));
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      const where = { id: { in: [...new Set(rows.map((row) => row.sandboxId))] } };
      const alive = await this.db.run((prisma) => prisma.sandbox.findMany({ where, select: { id: true } }));
      await this.append(rows.filter((row) => alive.some(({ id }) => id === row.sandboxId)));
    }
  }

  async list(
    sandboxId: string,
    filter: JournalFilter,
    page: PageRequest,
  ): Promise<Page<{ seq: number; data: string }>> {
    const where = { ...whereOf(this.db, sandboxId, filter), ...before(page) };
    const select = { seq: true, data: true };
    const rows = await this.db.run((prisma) => prisma.journalEntry.findMany({ where, select, ...newestFirst(page) }));
    return toPage(rows, page, (row) => row);
  }

  count(sandboxId: string, filter: JournalFilter): Promise<number> {
    return this.db.run((prisma) => prisma.journalEntry.count({ where: whereOf(this.db, sandboxId, filter) }));
  }

  outcomes(sandboxId: string): Promise<Outcome[]> {
    const where = { sandboxId, transport: { not: "webhook" } };
    return this.db.run((prisma) =>
      prisma.journalEntry.findMany({ where, select: { at: true, failed: true, operation: true } }),
    );
  }

  async trim(sandboxId: string, keep: number): Promise<void> {
    await this.db.run(async (prisma) => {
      const edge = await prisma.journalEntry.findFirst({
        where: { sandboxId },
        orderBy: { seq: "desc" },
        skip: keep,
        select: { seq: true },
      });
      if (edge) await prisma.journalEntry.deleteMany({ where: { sandboxId, seq: { lte: edge.seq } } });
    });
  }
}
