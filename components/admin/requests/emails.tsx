"use client";

import { Mail } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";
import { RelativeTime } from "@/components/ui/time";
import { useControl } from "../data/control";
import { IdLink } from "../lists/id-link";
import { Paged, usePage } from "../lists/paged";

export function Emails(): ReactNode {
  const query = usePage(["emails"], ["order"], useControl().emails);
  const empty = (
    <EmptyState icon={Mail} title="No emails yet">
      A buyer gets a confirmation for each order.
    </EmptyState>
  );
  return (
    <Card flush>
      <Paged query={query} empty={empty}>
        {(emails) => (
          <ul aria-label="Emails" className="divide-y">
            {emails.map(({ at, to, subject, text, order_id }, index) => (
              <li key={index} className="px-4 py-3 wrap-anywhere">
                <div className="flex flex-wrap items-baseline gap-x-3">
                  <h2 className="font-semibold">{subject}</h2>
                  <p className="mr-auto text-muted">to {to}</p>
                  <IdLink id={order_id} />
                  <RelativeTime at={at} className="text-xs text-muted" />
                </div>
                <p className="mt-1 whitespace-pre-wrap text-muted">{text}</p>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
