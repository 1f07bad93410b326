import type { Runtime } from "@/lib/sandbox/runtime";
import { nowIn } from "@/lib/sandbox/sandbox";
import { loadCheckout } from "./checkout-store";
import { transact } from "./work";

/** Finishes the completions in progress whose time has come, so that their orders appear with nobody asking. */
export async function settleDueCheckouts(runtime: Runtime): Promise<void> {
  for (const { id, dueAt, sandbox: owner } of await runtime.db.resources.inState("complete_in_progress")) {
    if (!dueAt || nowIn({ clockOffsetMs: Number(owner.clockOffsetMs) }) < dueAt.getTime()) continue;
    const sandbox = await runtime.sandboxes.peek(owner.name);
    if (!sandbox) continue;
    await transact({ runtime, sandbox, actor: "system" }, id, async (work) => {
      if (await work.find("checkout", id)) await loadCheckout(work, id);
    });
  }
}
