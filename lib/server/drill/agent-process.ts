import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Reply } from "@/lib/control/client";
import { killGroup, killTree } from "./process-tree";

export interface AgentExit {
  exit_code: number | null;
  signal: string | null;
  timed_out: boolean;
  /** The end of its standard output and error, together. */
  output: string;
}

const MAX_OUTPUT_CHARS = 64 * 1024;
const DRAIN_MS = 500;
// Next.js changes this process's environment once a page is asked for.
const INHERITED = { ...process.env };
const CAUSES: Record<string, string> = {
  ENOENT: "there is no such program",
  EACCES: "it is not executable",
};

function environmentOf({ id, urls, instructions, task }: Reply<"POST /api/drill-runs">): NodeJS.ProcessEnv {
  return {
    ...INHERITED,
    // With it, an agent could disarm its own drill.
    UCP_SANDBOX_ADMIN_TOKEN: undefined,
    UCP_STORE_URL: urls.store,
    UCP_STORE_NAME: id,
    UCP_REST_URL: urls.rest,
    UCP_MCP_URL: urls.mcp,
    UCP_AGENT_PROFILE: urls.agent_profile,
    UCP_TASK: instructions,
    UCP_TASK_JSON: JSON.stringify(task),
  };
}

function cannotStart(program: string, { code = "", message }: NodeJS.ErrnoException): Error {
  const hint = /\s/.test(program) ? " No shell reads the command, so do not quote it as a whole." : "";
  return new Error(`Cannot start ${JSON.stringify(program)}: ${CAUSES[code] ?? message}.${hint}`);
}

/** Runs the command to its end, the time limit or `stop`, and leaves none of its processes behind. */
export async function runAgent(
  [program = "", ...args]: string[],
  run: Reply<"POST /api/drill-runs">,
  limitMs: number,
  stop: AbortSignal,
): Promise<AgentExit> {
  stop.throwIfAborted();
  const detached = process.platform !== "win32";
  const child = spawn(program, args, { env: environmentOf(run), stdio: ["ignore", "pipe", "pipe"], detached });
  const { pid } = child;
  if (pid === undefined) throw cannotStart(program, (await once(child, "error"))[0] as Error);

  let output = "";
  let timed_out = false;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (chunk: string) => (output = (output + chunk).slice(-MAX_OUTPUT_CHARS)));
  }
  const end = (): void => killTree(pid);
  const limit = setTimeout(() => {
    timed_out = true;
    end();
  }, limitMs);
  stop.addEventListener("abort", end);

  const closed = once(child, "close");
  await once(child, "exit");
  clearTimeout(limit);
  stop.removeEventListener("abort", end);
  killGroup(pid);
  // A daemon that the agent started may hold the pipes open for good.
  await Promise.race([closed, sleep(DRAIN_MS)]);
  return { exit_code: child.exitCode, signal: child.signalCode, timed_out, output };
}
