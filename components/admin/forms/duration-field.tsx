import type { ReactNode } from "react";
import { Field, Input, Select } from "@/components/ui/field";
import { numberIn } from "./values";

const UNITS = [
  ["days", 86_400],
  ["hours", 3600],
  ["minutes", 60],
  ["seconds", 1],
] as const;

interface DurationFieldProps {
  label: string;
  name: string;
  /** Seconds. */
  initial: number | null | undefined;
  hint?: string;
  /** What a blank means. Without it the field is required. */
  blank?: string;
}

/** A number and its unit. `secondsIn` reads the two. */
export function DurationField({ label, name, initial, hint, blank }: DurationFieldProps): ReactNode {
  const size = UNITS.find(([, seconds]) => (initial ?? 60) % seconds === 0)?.[1] ?? 1;
  return (
    <Field label={label} hint={hint}>
      <div className="grid grid-cols-[1fr_7rem] gap-2">
        <Input
          type="number"
          name={name}
          min={1}
          required={!blank}
          placeholder={blank}
          defaultValue={initial ? initial / size : undefined}
        />
        <Select id={undefined} name={`${name}.unit`} aria-label={`Unit of ${label.toLowerCase()}`} defaultValue={size}>
          {UNITS.map(([unit, seconds]) => (
            <option key={unit} value={seconds}>
              {unit}
            </option>
          ))}
        </Select>
      </div>
    </Field>
  );
}

export function secondsIn(form: FormData, name: string): number | undefined {
  const count = numberIn(form, name);
  return count && count * (numberIn(form, `${name}.unit`) ?? 1);
}
