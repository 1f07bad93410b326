"use client";

import type { ReactNode } from "react";
import { Field, Select } from "@/components/ui/field";
import { DIALECTS } from "@/lib/ucp/releases/dialects";
import type { Setup } from "./agent/knowledge";
import { TOKENS } from "./agent/wallet";
import { ItemPicker } from "./item-picker";

export const CHOICE_NAMES = ["release", "transport", "item", "token", "view"] as const;

interface SetupBarProps {
  setup: Setup;
  onChange(choices: Partial<Record<(typeof CHOICE_NAMES)[number], string>>): void;
}

export function SetupBar({ setup, onChange }: SetupBarProps): ReactNode {
  const { embeds } = DIALECTS[setup.release];
  return (
    <div className="mb-4 grid grid-cols-2 gap-3 md:grid-cols-[1fr_0.8fr_1.5fr_1.2fr_1.3fr]">
      <Field label="Release">
        <Select value={setup.release} onChange={({ target }) => onChange({ release: target.value })}>
          {Object.keys(DIALECTS).map((release) => (
            <option key={release}>{release}</option>
          ))}
        </Select>
      </Field>
      <Field label="Transport">
        <Select value={setup.transport} onChange={({ target }) => onChange({ transport: target.value })}>
          <option value="rest">REST</option>
          <option value="mcp">MCP</option>
        </Select>
      </Field>
      <ItemPicker title={setup.item.title} onPick={(item) => onChange({ item })} />
      <Field label="Test token">
        <Select value={setup.token} onChange={({ target }) => onChange({ token: target.value })}>
          {TOKENS.map(({ value, effect }) => (
            <option key={value} title={effect}>
              {value}
            </option>
          ))}
        </Select>
      </Field>
      <Field label="Handoff" className="max-md:col-span-2">
        <Select value={setup.embedded ? "host" : ""} onChange={({ target }) => onChange({ view: target.value })}>
          <option value="">Link to the store</option>
          <option value="host" disabled={!embeds}>
            Embedded in a host{!embeds && " (later releases)"}
          </option>
        </Select>
      </Field>
    </div>
  );
}
