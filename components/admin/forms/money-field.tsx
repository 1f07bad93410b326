import type { ReactNode } from "react";
import { Field, Input } from "@/components/ui/field";
import { exponentOf } from "@/lib/commerce/money";
import { numberIn } from "./values";

interface MoneyFieldProps {
  label: string;
  name: string;
  currency: string;
  /** Minor units. */
  initial?: number;
  hint?: string;
  required?: boolean;
}

/** An amount as people write it. `amountIn` reads it in minor units. */
export function MoneyField({ label, currency, initial, hint, ...input }: MoneyFieldProps): ReactNode {
  const digits = exponentOf(currency);
  return (
    <Field label={`${label} (${currency})`} hint={hint}>
      <Input
        type="number"
        min={0}
        step={(10 ** -digits).toFixed(digits)}
        defaultValue={initial === undefined ? undefined : (initial / 10 ** digits).toFixed(digits)}
        {...input}
      />
    </Field>
  );
}

export function amountIn(form: FormData, name: string, currency: string): number | undefined {
  const major = numberIn(form, name);
  return major === undefined ? undefined : Math.round(major * 10 ** exponentOf(currency));
}
