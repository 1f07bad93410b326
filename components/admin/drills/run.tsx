import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import type { Body, Reply } from "@/lib/control/client";
import { server } from "../data/control";
import { humanize } from "../lists/format";

export type Run = Reply<"GET /api/drill-runs/{id}">;

/** Stays on this host, where the session is. */
export const runPath = (id: string): string => `/s/${id}/admin/drills`;

export async function startRun(body: Body<"POST /api/drill-runs">): Promise<void> {
  window.location.assign(runPath((await server.call("POST /api/drill-runs", { body })).id));
}

const TONES: Record<Run["status"], Tone> = { running: "info", passed: "success", failed: "danger" };

export function RunStatus({ status }: Pick<Run, "status">): ReactNode {
  return (
    <Badge tone={TONES[status]} className="tracking-normal">
      {humanize(status)}
    </Badge>
  );
}
