"use client";

import type { ReactNode } from "react";
import { Confirm } from "@/components/ui/dialog";
import { Checkbox, Field, Input, Select } from "@/components/ui/field";
import type { Sandbox } from "@/lib/control/client";
import { VERSIONS } from "@/lib/ucp/releases/versions";
import { server, useControl } from "../data/control";
import { useAction } from "../data/queries";
import { FormDialog } from "../forms/form-dialog";
import { textIn } from "../forms/values";

/** Stays on this host, where the session is. On a sandbox's own host, `/admin` is not the default sandbox's. */
export function dashboardPath({ name, url }: Pick<Sandbox, "name" | "url">): string {
  return name === "default" && new URL(url).origin === window.location.origin ? "/admin" : `/s/${name}/admin`;
}

export type SandboxTask = "create" | "reset" | "delete";

export function SandboxDialogs({ task, onClose }: { task: SandboxTask | undefined; onClose(): void }): ReactNode {
  const control = useControl();
  const reset = useAction(control.reset, { done: "The sandbox was reset" });
  const remove = useAction(async () => {
    const home = dashboardPath(await server.sandbox().get());
    await control.delete();
    window.location.assign(home);
  });

  async function create(form: FormData): Promise<void> {
    const release = VERSIONS.find((version) => version === form.get("release"));
    window.location.assign(
      dashboardPath(
        await server.createSandbox({ name: textIn(form, "name"), settings: { release, strict: form.has("strict") } }),
      ),
    );
  }

  return (
    <>
      {task === "create" && (
        <FormDialog
          title="New sandbox"
          description="A private store with its own catalog, clock and scenarios."
          submitLabel="Create"
          onSubmit={create}
          onClose={onClose}
        >
          <Field label="Name" hint="Lower-case letters, digits and hyphens. Leave it blank for a random one.">
            <Input name="name" autoComplete="off" autoCapitalize="none" spellCheck={false} />
          </Field>
          <Field label="Release">
            <Select name="release">
              {VERSIONS.map((version) => (
                <option key={version}>{version}</option>
              ))}
            </Select>
          </Field>
          <Checkbox name="strict" label="Strict" hint="Refuse the slips that are otherwise accepted." />
        </FormDialog>
      )}
      <Confirm
        open={task === "reset"}
        onOpenChange={onClose}
        title={`Reset ${control.name}?`}
        description="Its carts, checkouts, orders, scenarios and requests are deleted. The catalog and the clock go back to the start. The settings stay."
        confirmLabel="Reset"
        onConfirm={() => reset.mutate()}
      />
      <Confirm
        open={task === "delete"}
        onOpenChange={onClose}
        title={`Delete ${control.name}?`}
        description="Everything in it is deleted, and its addresses stop answering."
        confirmLabel="Delete"
        onConfirm={() => remove.mutate()}
      />
    </>
  );
}
