"use client";

import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { Notice } from "@/components/ui/states";
import { LINK_NOTICE, LINK_NOTICES } from "@/lib/storefront/permalink/notices";

/** Says why a permalink did less than it asked for. The address carries only a code, so a link cannot put words here. */
export function LinkNotice(): ReactNode {
  const code = useSearchParams().get(LINK_NOTICE);
  const text = Object.entries(LINK_NOTICES).find(([known]) => known === code)?.[1];
  return (
    text && (
      <div role="status" className="border-b bg-warning-soft">
        <Notice tone="warning" className="mx-auto max-w-6xl px-4! sm:px-6!">
          {text}
        </Notice>
      </div>
    )
  );
}
