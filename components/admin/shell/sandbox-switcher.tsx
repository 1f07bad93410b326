"use client";

import clsx from "clsx";
import { Check, ChevronsUpDown, Plus, RotateCcw, Trash2 } from "lucide-react";
import { Popover } from "radix-ui";
import { useState, type ReactNode } from "react";
import { Input } from "@/components/ui/field";
import { Loaded } from "@/components/ui/states";
import { server, useSandbox } from "../data/control";
import { useAddress, useAdminPath } from "../data/paths";
import { useLive } from "../data/queries";
import { dashboardPath, SandboxDialogs, type SandboxTask } from "./sandbox-dialogs";

const SHOWN = 7;
const ITEM = "flex h-8 w-full items-center gap-2 rounded-md px-2 -outline-offset-2 hover:bg-subtle";

const TASKS = [
  { task: "create", label: "New sandbox", icon: Plus },
  { task: "reset", label: "Reset this sandbox", icon: RotateCcw },
  { task: "delete", label: "Delete this sandbox", icon: Trash2 },
] as const;

function SandboxList(): ReactNode {
  const { name: current } = useAddress();
  const section = /^\/[^/]+/.exec(useAdminPath())?.[0] ?? "";
  const [q, setQ] = useState("");
  const query = useLive(
    ["sandboxes", q],
    [],
    async () => {
      const { data, total } = await server.listSandboxes({ q: q.trim() || undefined, limit: SHOWN });
      // The default sandbox is the oldest, and would be the first to drop off the list.
      const hidden = !q && !data.some(({ name }) => name === "default");
      return { rows: hidden ? [...data, await server.sandbox().get()] : data, total };
    },
    { keepPrevious: true },
  );
  return (
    <div className="space-y-1 p-1">
      <Input
        aria-label="Find a sandbox"
        placeholder="Find a sandbox"
        maxLength={63}
        value={q}
        onChange={(event) => setQ(event.target.value)}
      />
      <Loaded query={query} rows={2}>
        {({ rows, total }) => (
          <div>
            {rows.map((sandbox) => (
              <a
                key={sandbox.name}
                href={dashboardPath(sandbox) + section}
                aria-current={sandbox.name === current}
                className={ITEM}
              >
                <span className="flex-1 truncate">{sandbox.name}</span>
                {sandbox.name === current && <Check aria-hidden className="size-3.5 text-accent" />}
              </a>
            ))}
            {total === 0 && <p className="p-2 text-xs text-muted">No sandbox has such a name.</p>}
            {total > rows.length && (
              <p className="p-2 text-xs text-muted">{total - rows.length} more. Type to find one.</p>
            )}
          </div>
        )}
      </Loaded>
    </div>
  );
}

export function SandboxSwitcher(): ReactNode {
  const { name } = useAddress();
  const { data: sandbox } = useSandbox();
  const [task, setTask] = useState<SandboxTask>();
  return (
    <Popover.Root>
      <Popover.Trigger className="flex h-10 min-w-0 items-center gap-2.5 rounded-md px-2 text-left hover:bg-subtle lg:flex-1">
        <img src="/icon.svg" alt="Sandbox" className="size-6.5" />
        <span className="min-w-0 flex-1">
          <span className="block truncate leading-4 font-semibold">{name}</span>
          <span className="block h-4 truncate text-xs text-muted">
            {sandbox && `${sandbox.settings.release}${sandbox.settings.strict ? " · strict" : ""}`}
          </span>
        </span>
        <ChevronsUpDown aria-hidden className="size-3.5 shrink-0 text-muted" />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="Sandboxes"
          align="start"
          sideOffset={6}
          collisionPadding={8}
          className="z-50 w-64 animate-enter rounded-lg border bg-surface text-ui shadow-float outline-none"
        >
          <SandboxList />
          <div className="border-t p-1">
            {TASKS.filter((entry) => entry.task !== "delete" || name !== "default").map(
              ({ task, label, icon: Icon }) => (
                <Popover.Close
                  key={task}
                  onClick={() => setTask(task)}
                  className={clsx(ITEM, task === "delete" && "text-danger")}
                >
                  <Icon aria-hidden className={clsx("size-3.5", task !== "delete" && "text-muted")} />
                  {label}
                </Popover.Close>
              ),
            )}
          </div>
        </Popover.Content>
      </Popover.Portal>
      <SandboxDialogs task={task} onClose={() => setTask(undefined)} />
    </Popover.Root>
  );
}
