import { z } from "zod";
import type { Page, PageRequest } from "@/lib/db/rows";

export const pageQuery = z.strictObject({
  limit: z.int().min(1).max(1000).default(100),
  cursor: z
    .string()
    .regex(/^\d{1,9}$/, "Not the next_cursor of a page")
    .optional()
    .describe("The next_cursor of the page before."),
});

export function pageOf({ limit, cursor }: z.output<typeof pageQuery>): PageRequest {
  return { limit, cursor: cursor === undefined ? undefined : Number(cursor) };
}

export function listSchema<T extends z.ZodType>(
  row: T,
): z.ZodObject<{ data: z.ZodArray<T>; next_cursor: z.ZodNullable<z.ZodString>; total: z.ZodInt }> {
  return z.object({
    data: z.array(row),
    next_cursor: z.string().nullable(),
    total: z.int().describe("How many match, on all pages."),
  });
}

/** A list that has one page. */
export function wholeList<T>(rows: readonly T[]): Page<T> & { total: number } {
  return { data: [...rows], next_cursor: null, total: rows.length };
}
