import type { Connection } from "./connection";
import type { Webhook as WebhookRow } from "./generated/sqlite/client";
import { before, newestFirst, storable, toPage, type Page, type PageRequest } from "./rows";

export type { WebhookRow };
export type DueWebhook = WebhookRow & { sandbox: { name: string } };
type Progress = Partial<Pick<WebhookRow, "state" | "attempts" | "dueAt" | "data">>;

export class WebhookTable {
  constructor(private readonly db: Connection) {}

  /** Oldest first, across all sandboxes. */
  due(now: Date, limit: number): Promise<DueWebhook[]> {
    const include = { sandbox: { select: { name: true } } };
    const where = { dueAt: { lte: now } };
    return this.db.run((prisma) =>
      prisma.webhook.findMany({ where, include, orderBy: [{ dueAt: "asc" }, { seq: "asc" }], take: limit }),
    );
  }

  /** Moves a row on only if it is as it was read, so that of several instances just one sends it. */
  async advance(row: WebhookRow, data: Progress): Promise<boolean> {
    const where = { id: row.id, state: row.state, attempts: row.attempts, dueAt: row.dueAt };
    return (await this.db.run((prisma) => prisma.webhook.updateMany({ where, data }))).count > 0;
  }

  /** True while an earlier event of the same order awaits or makes its first attempt. */
  async waitsForEarlier({ sandboxId, orderId, seq }: WebhookRow): Promise<boolean> {
    const where = { sandboxId, orderId, seq: { lt: seq }, attempts: 0, state: { in: ["pending", "sending"] } };
    return (await this.db.run((prisma) => prisma.webhook.count({ where }))) > 0;
  }

  /** Makes rows due now that would be by `until`. */
  async hasten(
    sandboxId: string,
    states: string[],
    until: Date,
    only?: { orderId: string; beforeSeq: number },
  ): Promise<void> {
    const where = {
      sandboxId,
      orderId: only?.orderId,
      seq: only && { lt: only.beforeSeq },
      state: { in: states },
      dueAt: { lte: until },
    };
    await this.db.run((prisma) => prisma.webhook.updateMany({ where, data: { dueAt: new Date() } }));
  }

  find(sandboxId: string, id: string): Promise<WebhookRow | null> {
    return this.db.run((prisma) => prisma.webhook.findFirst({ where: { sandboxId, id: storable(id) } }));
  }

  async list(sandboxId: string, orderId: string | undefined, page: PageRequest): Promise<Page<WebhookRow>> {
    const where = { sandboxId, orderId: orderId && storable(orderId), ...before(page) };
    return toPage(
      await this.db.run((prisma) => prisma.webhook.findMany({ where, ...newestFirst(page) })),
      page,
      (row) => row,
    );
  }

  count(sandboxId: string, orderId: string | undefined): Promise<number> {
    const where = { sandboxId, orderId: orderId && storable(orderId) };
    return this.db.run((prisma) => prisma.webhook.count({ where }));
  }

  async trimFinished(sandboxId: string, keep: number): Promise<void> {
    await this.db.run(async (prisma) => {
      const where = { sandboxId, dueAt: null };
      const edge = await prisma.webhook.findFirst({
        where,
        orderBy: { seq: "desc" },
        skip: keep,
        select: { seq: true },
      });
      if (edge) await prisma.webhook.deleteMany({ where: { ...where, seq: { lte: edge.seq } } });
    });
  }
}
