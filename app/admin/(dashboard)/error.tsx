"use client";

import type { ReactNode } from "react";
import { PageHeader } from "@/components/admin/shell/page-header";
import { Card } from "@/components/ui/card";
import { ErrorState } from "@/components/ui/states";

export default function DashboardError({ error, reset }: { error: Error; reset(): void }): ReactNode {
  return (
    <>
      <PageHeader title="Something went wrong" />
      <Card flush>
        <ErrorState error={error} onRetry={reset} />
      </Card>
    </>
  );
}
