"use client";

import type { ReactNode } from "react";
import { Field, Input, Select } from "@/components/ui/field";
import type { Query } from "@/lib/control/client";

export type ImportOptions = NonNullable<Query<"POST /catalog/import">>;

const named = (value: string, label: string): [string, string] => [value, `${label} (${value})`];

/** The options that an import may ask for, with their answers. */
export const CHOICES = {
  price_unit: {
    label: "Whole-number prices",
    answers: [
      ["major", "Major units: 2500 is 2,500.00"],
      ["minor", "Minor units: 2500 is 25.00"],
    ],
  },
  decimal: {
    label: "Decimal mark",
    answers: [
      ["point", "Point: 1,234.50"],
      ["comma", "Comma: 1.234,50"],
    ],
  },
  encoding: {
    label: "Encoding",
    answers: [
      named("windows-1252", "Western"),
      named("windows-1250", "Central European"),
      named("windows-1251", "Cyrillic"),
      named("windows-1253", "Greek"),
      named("windows-1254", "Turkish"),
      named("shift_jis", "Japanese"),
      named("gbk", "Simplified Chinese"),
      named("big5", "Traditional Chinese"),
      named("euc-kr", "Korean"),
      named("macintosh", "Mac Roman"),
    ],
  },
} satisfies Record<string, { label: string; answers: [value: string, label: string][] }>;

interface ReadingOptionsProps {
  options: ImportOptions;
  onChange(changes: ImportOptions): void;
}

export function ReadingOptions({ options, onChange }: ReadingOptionsProps): ReactNode {
  const currency = { label: "Currency", answers: Intl.supportedValuesOf("currency").map((code) => [code, code]) };
  return (
    <details>
      <summary className="w-fit rounded font-medium text-muted hover:text-fg">How to read the file</summary>
      <div className="mt-3 grid grid-cols-2 gap-3 sm:grid-cols-3">
        {Object.entries({ ...CHOICES, currency }).map(([name, { label, answers }]) => (
          <Field key={name} label={label}>
            <Select
              value={String(options[name as keyof ImportOptions] ?? "")}
              onChange={({ target }) => onChange({ [name]: target.value || undefined })}
            >
              <option value="">Detect</option>
              {answers.map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </Select>
          </Field>
        ))}
        <Field label="Stock when blank">
          <Input
            type="number"
            min={0}
            placeholder="100"
            value={String(options.default_stock ?? "")}
            onChange={({ target }) => onChange({ default_stock: target.value || undefined })}
          />
        </Field>
      </div>
    </details>
  );
}
