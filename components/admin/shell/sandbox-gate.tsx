"use client";

import { KeyRound, Trash2 } from "lucide-react";
import { use, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState, Notice } from "@/components/ui/states";
import { ControlError } from "@/lib/control/client";
import { server, useSandbox } from "../data/control";
import { ConnectionContext } from "../data/live";
import { useAddress } from "../data/paths";
import { useAction } from "../data/queries";
import { PageHeader } from "./page-header";

/** Says so when the page cannot be trusted: the server is away, the session has ended or the sandbox is gone. */
export function SandboxGate({ children }: { children: ReactNode }): ReactNode {
  const { name } = useAddress();
  const { error } = useSandbox();
  const connection = use(ConnectionContext);
  const create = useAction(() => server.createSandbox({ name }));
  const status = error instanceof ControlError ? error.status : undefined;

  if (status === 404) {
    const actions = (
      <>
        <Button variant="primary" loading={create.isPending} onClick={() => create.mutate()}>
          Create it again
        </Button>
        <Button asChild>
          <a href="/s/default/admin">Open the default sandbox</a>
        </Button>
      </>
    );
    return (
      <Blocked title="Sandbox deleted">
        <EmptyState icon={Trash2} title={`There is no sandbox named “${name}” any more`} action={actions} />
      </Blocked>
    );
  }
  if (status === 401) {
    const action = <Button onClick={() => window.location.reload()}>Sign in</Button>;
    return (
      <Blocked title="Signed out">
        <EmptyState icon={KeyRound} title="The server no longer accepts this session" action={action} />
      </Blocked>
    );
  }
  return (
    <>
      {connection === "disconnected" && (
        <Notice tone="warning" title="Live updates have stopped" className="mb-5">
          What you see may be out of date. The page catches up by itself when the server is back.
        </Notice>
      )}
      {children}
    </>
  );
}

function Blocked({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title={title} />
      <Card flush>{children}</Card>
    </>
  );
}
