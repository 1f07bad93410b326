"use client";

import type { ComponentProps, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogFooter } from "@/components/ui/dialog";
import { messageOf, Notice } from "@/components/ui/states";
import { useAction } from "../data/queries";

interface FormDialogProps extends Pick<ComponentProps<typeof Dialog>, "title" | "description" | "size" | "children"> {
  submitLabel: string;
  /** What it throws is shown in the form, which keeps what was typed. */
  onSubmit(form: FormData): Promise<unknown>;
  /** The toast on success. */
  done?: string;
  onClose(): void;
}

/** A dialog that is open while it is rendered, around a form of named, uncontrolled fields. */
export function FormDialog({ submitLabel, onSubmit, done, onClose, children, ...dialog }: FormDialogProps): ReactNode {
  const action = useAction(onSubmit, { done, inline: true, onSuccess: onClose });
  return (
    <Dialog open onOpenChange={onClose} size="sm" {...dialog}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!action.isPending) action.mutate(new FormData(event.currentTarget));
        }}
      >
        <div className="space-y-4">
          {children}
          {action.error && <Notice tone="danger">{messageOf(action.error)}</Notice>}
        </div>
        <DialogFooter>
          <Button type="submit" variant="primary" loading={action.isPending}>
            {submitLabel}
          </Button>
        </DialogFooter>
      </form>
    </Dialog>
  );
}
