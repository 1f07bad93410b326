"use client";

import { RotateCcw, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card, Facts } from "@/components/ui/card";
import { Copyable } from "@/components/ui/copy-button";
import { Loaded } from "@/components/ui/states";
import { useSandbox } from "../data/control";
import { useAddress } from "../data/paths";
import { SandboxDialogs, type SandboxTask } from "../shell/sandbox-dialogs";

export function SandboxSettings(): ReactNode {
  const { name } = useAddress();
  const [task, setTask] = useState<SandboxTask>();
  const actions = (
    <>
      <Button size="sm" icon={RotateCcw} onClick={() => setTask("reset")}>
        Reset
      </Button>
      {name !== "default" && (
        <Button size="sm" icon={Trash2} className="text-danger!" onClick={() => setTask("delete")}>
          Delete
        </Button>
      )}
    </>
  );
  return (
    <Card title="Sandbox" actions={actions}>
      <Loaded query={useSandbox()} rows={3}>
        {({ url }) => (
          <Facts
            rows={[
              ["Name", <Copyable value={name} label="name" />],
              ["Base URL", <Copyable value={url} label="base URL" />],
              ["Or by header", <Copyable value={`X-Sandbox: ${name}`} label="header" />],
              [
                "Control API",
                <Copyable value={url.replace(/\/s\/([^/]+)$/, "/api/sandboxes/$1")} label="control API URL" />,
              ],
            ]}
          />
        )}
      </Loaded>
      <SandboxDialogs task={task} onClose={() => setTask(undefined)} />
    </Card>
  );
}
