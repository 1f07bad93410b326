import { z } from "zod";
import { nowIn } from "@/lib/sandbox/sandbox";
import type { Kind } from "@/lib/shop/records";
import { settleDueCheckouts } from "@/lib/shop/settle";
import { sandboxRoute } from "../route";

const BUCKETS = 30;
const DAY = 86_400;
const STEPS = [2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 3 * 3600, 6 * 3600, DAY];

const tally = { requests: z.int(), errors: z.int() };
const statsSchema = z.object({
  funnel: z.object({ carts: z.int(), checkouts: z.int(), orders: z.int() }),
  ...tally,
  bucket_seconds: z.int(),
  series: z.array(z.object({ at: z.string(), ...tally })).describe("Equal buckets up to now, oldest first."),
});

type Traffic = Omit<z.infer<typeof statsSchema>, "funnel">;

/** Picks the finest round step at which the buckets reach back to the first request. */
function trafficOf(outcomes: { at: Date; failed: boolean }[], now: number): Traffic {
  const first = outcomes.reduce((least, { at }) => Math.min(least, at.getTime()), now);
  const needed = (now - first) / 1000 / (BUCKETS - 1);
  const bucket_seconds = STEPS.find((step) => step >= needed) ?? Math.ceil(needed / DAY) * DAY;
  const step = bucket_seconds * 1000;
  const start = (Math.floor(now / step) - BUCKETS + 1) * step;
  const series = Array.from({ length: BUCKETS }, (_, index) => ({
    at: new Date(start + index * step).toISOString(),
    requests: 0,
    errors: 0,
  }));
  for (const { at, failed } of outcomes) {
    const bucket = series[Math.min(BUCKETS - 1, Math.floor((at.getTime() - start) / step))];
    if (!bucket) continue;
    bucket.requests++;
    if (failed) bucket.errors++;
  }
  return { requests: outcomes.length, errors: outcomes.filter(({ failed }) => failed).length, bucket_seconds, series };
}

export const statsRoutes = [
  sandboxRoute({
    method: "GET",
    path: "/stats",
    summary: "Get the statistics",
    description: "Requests and errors are those that the journal keeps, without webhooks.",
    response: statsSchema,
    async handler({ runtime, sandbox }) {
      await settleDueCheckouts(runtime);
      const count = (kind: Kind): Promise<number> => runtime.db.resources.count({ sandboxId: sandbox.id, kind });
      return {
        funnel: { carts: await count("cart"), checkouts: await count("checkout"), orders: await count("order") },
        ...trafficOf(await runtime.journal.outcomes(sandbox), nowIn(sandbox)),
      };
    },
  }),
];
