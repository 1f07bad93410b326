import type { Reply } from "@/lib/control/client";
import type { AgentExit } from "./agent-process";

export type Result = Reply<"GET /api/drill-runs/{id}"> & { duration_ms: number; agent: AgentExit };

export function failuresOf({ checks }: Result): Result["checks"] {
  return checks.filter(({ status }) => status === "failed");
}

export function tally(results: Result[]): { passed: number; failed: number } {
  const passed = results.filter(({ status }) => status === "passed").length;
  return { passed, failed: results.length - passed };
}

export function toJson(results: Result[]): string {
  return `${JSON.stringify({ ...tally(results), drills: results }, null, 2)}\n`;
}
