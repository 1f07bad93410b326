"use client";

import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { useControl } from "../data/control";
import { AdminLink } from "../data/paths";
import { useLive } from "../data/queries";
import { RequestTable } from "../requests/request-table";

export function LatestRequests(): ReactNode {
  const control = useControl();
  const { data } = useLive(["requests", "latest"], ["request"], () => control.requests.list({ limit: 6 }));
  if (!data?.total) return null;
  const all = (
    <AdminLink to="/requests" className="link text-xs">
      All requests
    </AdminLink>
  );
  return (
    <Card flush title="Latest requests" actions={all} className="md:col-span-2">
      <RequestTable entries={data.data} />
    </Card>
  );
}
