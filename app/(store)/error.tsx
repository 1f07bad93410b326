"use client";

import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";

export default function StoreError(): ReactNode {
  return (
    <main className="pt-16">
      <h1 className="sr-only">Error</h1>
      <EmptyState
        icon={TriangleAlert}
        title="The store could not show this page"
        action={<Button onClick={() => window.location.reload()}>Try again</Button>}
      >
        Nothing was lost. If it happens again, the server’s log has the cause.
      </EmptyState>
    </main>
  );
}
