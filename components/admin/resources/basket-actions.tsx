"use client";

import { Ban, Hand, TimerOff } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input, Select } from "@/components/ui/field";
import type { Cart, Checkout } from "@/lib/control/client";
import { useArmedScenarios, useControl } from "../data/control";
import { useAction } from "../data/queries";
import { FormDialog } from "../forms/form-dialog";
import { textIn } from "../forms/values";
import { Handoff } from "./handoff";
import { isCheckout, isOpen } from "./kinds";

export function ExpireButton({ basket, size }: { basket: Cart | Checkout; size?: "sm" }): ReactNode {
  const control = useControl();
  const expire = useAction<unknown>(() => control[isCheckout(basket) ? "checkouts" : "carts"].expire(basket.id), {
    done: `The ${isCheckout(basket) ? "checkout" : "cart"} has expired`,
  });
  return (
    <Button size={size} icon={TimerOff} loading={expire.isPending} onClick={() => expire.mutate()}>
      Expire
    </Button>
  );
}

function DeclineButton({ id }: { id: string }): ReactNode {
  const control = useControl();
  const armed = useArmedScenarios().data?.data.some(
    ({ type, resource_id }) => type === "payment_failed" && resource_id === id,
  );
  const arm = useAction(() => control.arm({ type: "payment_failed", resource_id: id }), {
    done: "The next payment of this checkout will be declined",
  });
  return (
    <Button icon={Ban} disabled={armed} loading={arm.isPending} onClick={() => arm.mutate()}>
      Decline next payment
    </Button>
  );
}

function EscalateButton({ id }: { id: string }): ReactNode {
  const control = useControl();
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon={Hand} onClick={() => setOpen(true)}>
        Force escalation
      </Button>
      {open && (
        <FormDialog
          title="Force escalation"
          description="The agent cannot complete this checkout until the buyer answers on its page."
          submitLabel="Escalate"
          done="The checkout now needs the buyer"
          onSubmit={(form) =>
            control.checkouts.escalate(id, {
              reason: form.get("reason") === "buyer_input" ? "buyer_input" : "buyer_review",
              content: textIn(form, "content"),
            })
          }
          onClose={() => setOpen(false)}
        >
          <Field label="The buyer must">
            <Select name="reason">
              <option value="buyer_review">Review the order</option>
              <option value="buyer_input">Supply something</option>
            </Select>
          </Field>
          <Field label="Message" hint="Optional. The agent and the buyer both see it.">
            <Input name="content" maxLength={1000} />
          </Field>
        </FormDialog>
      )}
    </>
  );
}

export function BasketActions({ basket }: { basket: Cart | Checkout }): ReactNode {
  return (
    <>
      {isOpen(basket) && isCheckout(basket) && (
        <>
          <DeclineButton id={basket.id} />
          <EscalateButton id={basket.id} />
        </>
      )}
      {isOpen(basket) && <ExpireButton basket={basket} />}
      <Handoff url={basket.page_url} />
    </>
  );
}
