"use client";

import { useState, type ReactNode } from "react";
import { Checkbox, Field, Input, Select } from "@/components/ui/field";
import type { Reply } from "@/lib/control/client";
import { useControl } from "../data/control";
import { FormDialog } from "../forms/form-dialog";
import { amountIn, MoneyField } from "../forms/money-field";
import { numberIn, textIn } from "../forms/values";
import { changesIn, editedList, listText } from "./form-values";

export type Discount = Reply<"GET /discounts/{id}">;

/** As <input type="datetime-local"> wants it. */
function localTime(time: string | undefined): string | undefined {
  return time && new Date(Date.parse(time) - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

interface DiscountDialogProps {
  /** Absent for a new one. */
  discount?: Discount;
  currency: string;
  onClose(): void;
}

export function DiscountDialog({ discount, currency, onClose }: DiscountDialogProps): ReactNode {
  const { call } = useControl();
  const [type, setType] = useState(discount?.type ?? "percent");
  const value = discount?.type === type ? discount.value : undefined;

  function save(form: FormData): Promise<unknown> {
    const expiry = textIn(form, "expires_at");
    const values = {
      code: textIn(form, "code"),
      title: textIn(form, "title") ?? "",
      type,
      value: numberIn(form, "percent") ?? amountIn(form, "amount", currency) ?? 0,
      level: textIn(form, "level") === "order" ? ("order" as const) : ("items" as const),
      applies_to: editedList(form, "applies_to", discount?.applies_to),
      min_subtotal: amountIn(form, "min_subtotal", currency),
      min_quantity: numberIn(form, "min_quantity"),
      expires_at:
        expiry === localTime(discount?.expires_at) ? discount?.expires_at : expiry && new Date(expiry).toISOString(),
      combinable: form.has("combinable"),
      requires_login: form.has("requires_login"),
    };
    return discount
      ? call("PATCH /discounts/{id}", { params: { id: discount.id }, body: changesIn(values, discount) })
      : call("POST /discounts", { body: values });
  }

  return (
    <FormDialog
      size="md"
      title={discount ? "Edit the discount" : "New discount"}
      submitLabel="Save"
      done="Discount saved"
      onSubmit={save}
      onClose={onClose}
    >
      <div className="grid grid-cols-2 gap-4">
        <Field label="Code" hint="Blank makes it automatic.">
          <Input name="code" maxLength={200} defaultValue={discount?.code} className="font-mono" />
        </Field>
        <Field label="Title" hint="What the buyer sees.">
          <Input required name="title" pattern=".*\S.*" defaultValue={discount?.title} />
        </Field>
        <Field label="Type" className={type === "free_shipping" ? "col-span-2" : undefined}>
          <Select value={type} onChange={(event) => setType(event.target.value as Discount["type"])}>
            <option value="percent">Percentage</option>
            <option value="fixed">Fixed amount</option>
            <option value="free_shipping">Free shipping</option>
          </Select>
        </Field>
        {type === "percent" && (
          <Field label="Percent off">
            <Input required type="number" name="percent" min={0} max={100} step="any" defaultValue={value} />
          </Field>
        )}
        {type === "fixed" && (
          <MoneyField required label="Amount off" name="amount" currency={currency} initial={value} />
        )}
        <Field label="Comes off">
          <Select name="level" defaultValue={discount?.level}>
            <option value="items">The items</option>
            <option value="order">The order</option>
          </Select>
        </Field>
        <Field label="Expires">
          <Input
            type="datetime-local"
            name="expires_at"
            max="9999-12-30T23:59"
            defaultValue={localTime(discount?.expires_at)}
          />
        </Field>
        <MoneyField
          label="From a subtotal of"
          name="min_subtotal"
          currency={currency}
          initial={discount?.min_subtotal}
        />
        <Field label="From a quantity of">
          <Input type="number" name="min_quantity" min={1} defaultValue={discount?.min_quantity} />
        </Field>
        <Field
          label="Only for"
          hint="Product or item ids, with commas between. Blank means all."
          className="col-span-2"
        >
          <Input name="applies_to" defaultValue={listText(discount?.applies_to)} className="font-mono" />
        </Field>
      </div>
      <Checkbox name="combinable" label="Combines with other codes" defaultChecked={discount?.combinable ?? true} />
      <Checkbox
        name="requires_login"
        label="Only for a buyer who is linked through OAuth"
        defaultChecked={discount?.requires_login}
      />
    </FormDialog>
  );
}
