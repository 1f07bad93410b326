"use client";

import clsx from "clsx";
import { X } from "lucide-react";
import { Dialog as Primitive } from "radix-ui";
import { useRef, type ReactElement, type ReactNode } from "react";
import { Button } from "./button";

const WIDTHS = { sm: "max-w-sm", md: "max-w-lg", lg: "max-w-3xl" };

interface DialogProps {
  title: ReactNode;
  description?: ReactNode;
  /** Either give a trigger, or control it with `open` and `onOpenChange`, or both. */
  trigger?: ReactElement;
  open?: boolean;
  onOpenChange?(open: boolean): void;
  size?: keyof typeof WIDTHS;
  role?: "dialog" | "alertdialog";
  children: ReactNode;
}

export function Dialog({
  title,
  description,
  trigger,
  size = "md",
  role = "dialog",
  children,
  ...root
}: DialogProps): ReactNode {
  // Radix returns the focus only to a trigger, and a controlled dialog has none.
  const opener = useRef<Element>(null);
  return (
    <Primitive.Root {...root}>
      {trigger && <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>}
      <Primitive.Portal>
        <Primitive.Overlay className="fixed inset-0 z-50 flex items-start justify-center overflow-y-auto bg-black/45 p-3 sm:py-[10vh]">
          <Primitive.Content
            role={role}
            {...(description ? {} : { "aria-describedby": undefined })}
            onOpenAutoFocus={() => (opener.current = document.activeElement)}
            onCloseAutoFocus={() => opener.current instanceof HTMLElement && opener.current.focus()}
            className={clsx(
              "relative w-full min-w-0 animate-enter rounded-xl border bg-surface p-5 text-ui shadow-float outline-none",
              WIDTHS[size],
            )}
          >
            <Primitive.Title className="pr-8 text-base font-semibold wrap-anywhere">{title}</Primitive.Title>
            {description && (
              <Primitive.Description className="mt-1 wrap-anywhere text-muted">{description}</Primitive.Description>
            )}
            <div className="mt-4">{children}</div>
            <Primitive.Close
              aria-label="Close"
              className="absolute top-4 right-4 grid size-7 place-items-center rounded-md text-muted hover:bg-subtle"
            >
              <X aria-hidden className="size-4" />
            </Primitive.Close>
          </Primitive.Content>
        </Primitive.Overlay>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** A Cancel button followed by the dialog's own. */
export function DialogFooter({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="mt-5 flex flex-wrap justify-end gap-2">
      <Primitive.Close asChild>
        <Button>Cancel</Button>
      </Primitive.Close>
      {children}
    </div>
  );
}

interface ConfirmProps extends Pick<DialogProps, "title" | "description" | "trigger" | "open" | "onOpenChange"> {
  confirmLabel: string;
  onConfirm(): void;
}

/** Asks before something that cannot be undone. It closes on either answer. */
export function Confirm({ confirmLabel, onConfirm, ...dialog }: ConfirmProps): ReactNode {
  return (
    <Dialog size="sm" role="alertdialog" {...dialog}>
      <DialogFooter>
        <Primitive.Close asChild>
          <Button variant="danger" onClick={onConfirm}>
            {confirmLabel}
          </Button>
        </Primitive.Close>
      </DialogFooter>
    </Dialog>
  );
}
