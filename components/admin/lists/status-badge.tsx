import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import { humanize } from "./format";

const TONES: Record<string, Tone> = {
  open: "info",
  cleared: "success",
  incomplete: "info",
  requires_escalation: "warning",
  ready_for_complete: "accent",
  complete_in_progress: "warning",
  completed: "success",
  processing: "info",
  partially_shipped: "accent",
  shipped: "accent",
  delivered: "success",
  returned: "warning",
  refunded: "warning",
  pending: "warning",
  retrying: "warning",
  held: "warning",
  failed: "danger",
};

/** The status of a cart, a checkout, an order or a webhook delivery. */
export function StatusBadge({ status }: { status: string }): ReactNode {
  return <Badge tone={TONES[status]}>{humanize(status)}</Badge>;
}
