"use client";

import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Checkbox, Field, Select, Textarea } from "@/components/ui/field";
import { messageOf, Notice } from "@/components/ui/states";
import { SCOPE_NAMES } from "@/lib/auth/scopes";
import type { AuthSettings } from "@/lib/auth/settings";
import { OPERATION_NAMES } from "@/lib/ucp/operation-names";
import { useControl } from "../data/control";
import { useAction } from "../data/queries";
import { linesIn } from "./values";

const MODES: Record<AuthSettings["auth"], { label: string; hint: string }> = {
  open: { label: "Open", hint: "No proof is asked for. The profile URL is the platform's identity." },
  api_key: { label: "API key", hint: "X-API-Key must hold one of the keys below." },
  oauth: { label: "OAuth 2.0", hint: "Authorization must hold an access token of one of the clients below." },
  signature: { label: "HTTP message signature", hint: "Requests must be signed with a key in the platform's profile." },
  mtls: { label: "Mutual TLS", hint: "The connection must present one of the client certificates below." },
};

export function AccessCard({ settings }: { settings: AuthSettings }): ReactNode {
  const { auth, auth_operations, identity_scopes, trusted_profiles } = settings;
  return (
    <Card title="Authentication" description="How a platform proves who it is, and for which operations.">
      {/* The key starts the form afresh when these change elsewhere. */}
      <AccessForm
        key={JSON.stringify([auth, auth_operations, identity_scopes, trusted_profiles])}
        settings={settings}
      />
    </Card>
  );
}

function AccessForm({ settings }: { settings: AuthSettings }): ReactNode {
  const control = useControl();
  const [auth, setAuth] = useState(settings.auth);
  const save = useAction(
    (form: FormData) => {
      const trusted = linesIn(form, "trusted_profiles");
      return control.configure({
        auth,
        auth_operations: OPERATION_NAMES.filter((name) => form.has(name)),
        identity_scopes: SCOPE_NAMES.filter((name) => form.has(name)),
        trusted_profiles: trusted.length > 0 ? trusted : null,
      });
    },
    { done: "Authentication saved", inline: true },
  );
  return (
    <form
      className="space-y-5"
      onSubmit={(event) => {
        event.preventDefault();
        save.mutate(new FormData(event.currentTarget));
      }}
    >
      <Field label="Scheme" hint={MODES[auth].hint}>
        <Select value={auth} onChange={({ target }) => setAuth(target.value as typeof auth)} className="max-w-xs">
          {Object.entries(MODES).map(([mode, { label }]) => (
            <option key={mode} value={mode}>
              {label}
            </option>
          ))}
        </Select>
      </Field>
      <Choices
        legend="Required for"
        names={OPERATION_NAMES}
        chosen={settings.auth_operations}
        hidden={auth === "open"}
      />
      <Choices legend="Scopes that need a linked buyer" names={SCOPE_NAMES} chosen={settings.identity_scopes} />
      <Field label="Trusted profiles" hint="One URL per line. Any other profile gets 403. Leave it empty to serve all.">
        <Textarea name="trusted_profiles" rows={2} defaultValue={settings.trusted_profiles?.join("\n")} />
      </Field>
      {save.error && <Notice tone="danger">{messageOf(save.error)}</Notice>}
      <Button type="submit" variant="primary" loading={save.isPending}>
        Save authentication
      </Button>
    </form>
  );
}

interface ChoicesProps {
  legend: string;
  names: readonly string[];
  chosen: readonly string[];
  hidden?: boolean;
}

function Choices({ legend, names, chosen, hidden }: ChoicesProps): ReactNode {
  return (
    <fieldset hidden={hidden}>
      <legend className="mb-2 text-ui font-medium">{legend}</legend>
      <div className="grid grid-cols-[repeat(auto-fill,minmax(11rem,1fr))] gap-x-4 gap-y-2">
        {names.map((name) => (
          <Checkbox
            key={name}
            name={name}
            defaultChecked={chosen.includes(name)}
            label={<code className="text-xs font-normal">{name.replace("dev.ucp.shopping.", "")}</code>}
          />
        ))}
      </div>
    </fieldset>
  );
}
