import { batched } from "./batch";
import { insertRows } from "./bulk";
import type { Connection, Queries } from "./connection";
import { Conflict } from "./errors";
import type { Prisma } from "./generated/sqlite/client";

type ResourceRow = Prisma.ResourceCreateManyInput;

/** Everything that one request changes. It commits whole or not at all. */
export interface Changes {
  /** Version 1 is new. Any other replaces the version before it, which must still be there. */
  resources: ResourceRow[];
  /** A decrease fails unless the stock covers it. */
  stock: { sandboxId: string; itemId: string; delta: number }[];
  idempotency: Prisma.IdempotencyRecordCreateManyInput[];
  webhooks: Prisma.WebhookCreateManyInput[];
  documents: Prisma.DocumentCreateManyInput[];
}

export function noChanges(): Changes {
  return { resources: [], stock: [], idempotency: [], webhooks: [], documents: [] };
}

async function apply(prisma: Queries, group: Changes[]): Promise<void> {
  const resources = group.flatMap((changes) => changes.resources);
  const idempotency = group.flatMap((changes) => changes.idempotency);
  const webhooks = group.flatMap((changes) => changes.webhooks);
  const documents = group.flatMap((changes) => changes.documents);
  const created = resources.filter((row) => row.version === 1);

  await insertRows(prisma, "IdempotencyRecord", idempotency);
  await insertRows(prisma, "Resource", created);
  // Rows are locked in one order, so that two instances do not deadlock.
  const updated = resources.filter((row) => row.version > 1).sort((a, b) => a.id.localeCompare(b.id));
  for (const { id, version, state, search, data, dueAt, updatedAt } of updated) {
    const { count } = await prisma.resource.updateMany({
      where: { id, version: version - 1 },
      data: { version, state, search, data, dueAt, updatedAt },
    });
    if (count === 0) throw new Conflict(id);
  }
  const stock = group.flatMap((changes) => changes.stock).sort((a, b) => a.itemId.localeCompare(b.itemId));
  for (const { sandboxId, itemId, delta } of stock) {
    const { count } = await prisma.stock.updateMany({
      where: { sandboxId, itemId, quantity: { gte: -delta } },
      data: { quantity: { increment: delta } },
    });
    if (count === 0 && delta < 0) throw new Conflict(itemId);
  }
  if (webhooks.length > 0) await prisma.webhook.createMany({ data: webhooks });
  if (documents.length > 0) await prisma.document.createMany({ data: documents });
}

/** Concurrent requests share one transaction. If it conflicts, each is tried alone, so only the loser fails. */
export function committer(connection: Connection): (changes: Changes) => Promise<void> {
  const write = (group: Changes[]): Promise<void> => connection.transaction((prisma) => apply(prisma, group));
  return batched<Changes, void>(async (group) => {
    try {
      await write(group);
      return () => undefined;
    } catch (error) {
      if (!(error instanceof Conflict) || group.length === 1) throw error;
      return (changes) => write([changes]);
    }
  });
}
