"use client";

import { useState } from "react";
import { toast } from "sonner";
import { messageOf } from "@/components/ui/states";
import type { BasketView, LineView } from "@/lib/commerce/views";
import type { CheckoutEdit } from "@/lib/storefront/edits";
import type { Live } from "./use-live";

export interface Edits<Edit = CheckoutEdit> {
  /** Sent but not yet answered, oldest first. The page shows them as if they were done. */
  pending: Edit[];
  /** Rejects when the store refuses. */
  attempt(edit: Edit): Promise<void>;
  /** Shows a refusal as a toast. */
  apply(edit: Edit): Promise<void>;
}

export function useEdits<Edit>(send: Live<unknown>["send"]): Edits<Edit & object> {
  const [pending, setPending] = useState<(Edit & object)[]>([]);
  async function attempt(edit: Edit & object): Promise<void> {
    setPending((edits) => [...edits, edit]);
    await send("edits", edit).finally(() => setPending((edits) => edits.filter((other) => other !== edit)));
  }
  return { pending, attempt, apply: (edit) => attempt(edit).catch((error) => void toast.error(messageOf(error))) };
}

/** The latest pending edit of a type. */
export function lastOf<Type extends CheckoutEdit["type"]>(
  pending: readonly CheckoutEdit[],
  type: Type,
  matches: (edit: Extract<CheckoutEdit, { type: Type }>) => boolean = () => true,
): Extract<CheckoutEdit, { type: Type }> | undefined {
  return pending.filter((edit): edit is Extract<CheckoutEdit, { type: Type }> => edit.type === type).findLast(matches);
}

/** A line's quantity as it will be. Zero means that it is on its way out. */
export function quantityOf(line: LineView, pending: readonly CheckoutEdit[]): number {
  return lastOf(pending, "quantity", (edit) => edit.line_id === line.id)?.quantity ?? line.quantity;
}

/** The messages about one part of a basket. */
export function messagesAt({ messages }: Pick<BasketView, "messages">, path: string): BasketView["messages"] {
  return messages.filter((message) => message.path?.startsWith(path));
}
