"use client";

import { useEffect, useEffectEvent, useState, type ChangeEvent } from "react";
import { toast } from "sonner";
import { messageOf } from "@/components/ui/states";

const PAUSE_MS = 700;

type Values<Name extends string> = Partial<Record<Name, string>>;

interface Binding {
  value: string;
  onChange(event: ChangeEvent<HTMLInputElement | HTMLSelectElement>): void;
  onBlur(): void;
}

/**
 * Fields that follow the store until the buyer types in them. Only what was typed is saved, on leaving a field or after
 * a pause. `save` returns undefined to hold a draft back until it is fit to save.
 */
export function useDraft<Name extends string>(
  saved: Values<Name>,
  save: (draft: Values<Name>) => Promise<void> | undefined,
): { bind(name: Name): Binding; draft: Values<Name> } {
  const [draft, setDraft] = useState<Values<Name>>({});
  const [sent, setSent] = useState<Values<Name>>();

  function flush(leaving: boolean): void {
    const typed = Object.values<string | undefined>(draft);
    // The store trims text, which would eat the space between two words.
    if (typed.length === 0 || draft === sent || (!leaving && typed.some((value) => value?.endsWith(" ")))) return;
    const saving = save(draft);
    if (!saving) return;
    setSent(draft);
    const isUnsaved = ([name, value]: [string, unknown]): boolean => draft[name as Name] !== value;
    saving.then(
      () => setDraft((now) => Object.fromEntries(Object.entries(now).filter(isUnsaved)) as Values<Name>),
      (error) => {
        // The text stays, and leaving the field tries again.
        setSent(undefined);
        toast.error(messageOf(error));
      },
    );
  }

  const onPause = useEffectEvent(() => flush(false));
  useEffect(() => {
    const timer = setTimeout(onPause, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft]);

  return {
    draft,
    bind: (name) => ({
      value: draft[name] ?? saved[name] ?? "",
      onChange: ({ target: { value } }) => setDraft((now) => ({ ...now, [name]: value })),
      onBlur: () => flush(true),
    }),
  };
}
