"use client";

import { Search } from "lucide-react";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { Kbd } from "@/components/ui/badge";
import { Input } from "@/components/ui/field";

const DEBOUNCE_MS = 200;

interface SearchInputProps {
  label: string;
  placeholder: string;
  value: string | undefined;
  onChange(value: string): void;
}

/** Reports its text after a pause in typing. The "/" key focuses it. */
export function SearchInput({ label, placeholder, value = "", onChange }: SearchInputProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  // Once the owner has the text, follow the owner, so that "Clear filters" and Back reach the field.
  if (draft === value) setDraft(undefined);

  const report = useEffectEvent(onChange);
  useEffect(() => {
    if (draft === undefined) return;
    const timer = setTimeout(() => report(draft), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [draft]);

  return (
    <div className="group relative max-w-sm grow basis-52 max-sm:max-w-none">
      <Search aria-hidden className="pointer-events-none absolute top-2.25 left-2.5 size-3.5 text-muted" />
      <Input
        type="search"
        aria-label={label}
        placeholder={placeholder}
        maxLength={200}
        value={draft ?? value}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
        className="pl-8!"
      />
      {!(draft ?? value) && (
        <span aria-hidden className="pointer-events-none absolute top-1.5 right-1.5 flex max-lg:hidden">
          <Kbd>/</Kbd>
        </span>
      )}
    </div>
  );
}
