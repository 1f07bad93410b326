import type { ReactNode } from "react";
import { Select } from "@/components/ui/field";

interface FilterSelectProps {
  label: string;
  /** Names the choice of no filter, such as "Any status". */
  any: string;
  options: readonly string[];
  format?(option: string): string;
  value: string | undefined;
  onChange(value: string): void;
}

export function FilterSelect({ label, any, options, format, value = "", onChange }: FilterSelectProps): ReactNode {
  return (
    <Select aria-label={label} value={value} onChange={(event) => onChange(event.target.value)} className="max-sm:grow">
      <option value="">{any}</option>
      {/* A link may carry a value that is not on offer, and the control should still show it. */}
      {[...new Set([...options, value])].filter(Boolean).map((option) => (
        <option key={option} value={option}>
          {format?.(option) ?? option}
        </option>
      ))}
    </Select>
  );
}
