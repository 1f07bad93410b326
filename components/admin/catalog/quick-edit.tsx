"use client";

import { useState, type ReactNode } from "react";
import { useAction } from "../data/queries";

interface QuickEditProps {
  label: string;
  value: string;
  /** Shown in place of `value` until the field has the focus. */
  display: string;
  /** What it throws is shown as a toast. */
  onSave(text: string): Promise<unknown>;
}

/** A table cell that is edited in place. Enter or leaving saves, and Escape goes back. */
export function QuickEdit({ label, value, display, onSave }: QuickEditProps): ReactNode {
  const [focused, setFocused] = useState(false);
  const [draft, setDraft] = useState<string>();
  const save = useAction(onSave, { done: `${label} saved` });

  function commit(): void {
    if (draft !== undefined && draft.trim() !== value) save.mutate(draft.trim());
    setDraft(undefined);
  }

  return (
    <input
      aria-label={label}
      inputMode="decimal"
      value={draft ?? (save.isPending ? save.variables : focused ? value : display)}
      onChange={(event) => setDraft(event.target.value)}
      onFocus={({ target }) => {
        setFocused(true);
        // Set at once, so that the text to be replaced can be selected.
        target.value = value;
        target.select();
      }}
      onBlur={() => {
        setFocused(false);
        commit();
      }}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(undefined))}
      className="-mr-2 h-7 w-19 rounded-md border px-2 text-right tabular-nums group-hover:border-line-strong focus:bg-surface focus-visible:-outline-offset-1 sm:w-24"
    />
  );
}
