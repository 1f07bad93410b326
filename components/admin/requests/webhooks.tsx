"use client";

import { RefreshCw, Webhook } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Copyable } from "@/components/ui/copy-button";
import { EmptyState } from "@/components/ui/states";
import { Table, Td, Th } from "@/components/ui/table";
import { ClockOffset, Countdown, RelativeTime } from "@/components/ui/time";
import type { Reply } from "@/lib/control/client";
import { useControl } from "../data/control";
import { AdminLink } from "../data/paths";
import { useAction } from "../data/queries";
import { plural } from "../lists/format";
import { IdLink } from "../lists/id-link";
import { Paged, usePage } from "../lists/paged";
import { StatusBadge } from "../lists/status-badge";
import { HttpStatus } from "./http-status";

function Row({ webhook }: { webhook: Reply<"GET /webhooks/{id}"> }): ReactNode {
  const { id, attempts, next_attempt_at, last_status, last_error } = webhook;
  const resend = useAction(useControl().webhooks.resend, { done: "The event is on its way again" });
  return (
    <tr>
      <Td className="font-mono text-xs font-medium">{webhook.event}</Td>
      <Td>
        <IdLink id={webhook.order_id} />
      </Td>
      <Td className="whitespace-nowrap">
        <StatusBadge status={webhook.status} />
        {next_attempt_at && (
          // Retries go by real time.
          <ClockOffset value={0}>
            <span className="ml-2 text-xs text-muted">
              next in <Countdown at={next_attempt_at} />
            </span>
          </ClockOffset>
        )}
      </Td>
      <Td className="w-full max-w-0 min-w-48 max-md:hidden">
        <Copyable value={webhook.url} label="webhook URL" />
        {last_error && <p className="text-xs wrap-anywhere text-danger">{last_error}</p>}
      </Td>
      <Td className="whitespace-nowrap max-md:hidden">
        {last_status !== undefined && (
          <>
            <HttpStatus status={last_status} />
            <AdminLink to={`/requests?q=${id}&id=${webhook.last_request_id ?? ""}`} className="ml-2 link text-xs">
              {plural(attempts, "attempt")}
            </AdminLink>
          </>
        )}
      </Td>
      <Td numeric className="text-muted max-md:hidden">
        <RelativeTime at={webhook.created_at} />
      </Td>
      <Td>
        <Button size="sm" icon={RefreshCw} loading={resend.isPending} onClick={() => resend.mutate(id)}>
          <span className="max-sm:sr-only">Resend</span>
        </Button>
      </Td>
    </tr>
  );
}

export function Webhooks(): ReactNode {
  const query = usePage(["webhooks"], ["webhook"], useControl().webhooks.list);
  const empty = (
    <EmptyState icon={Webhook} title="No webhooks yet">
      The store sends one for each event of an order, when the agent&apos;s profile names a webhook URL.
    </EmptyState>
  );
  return (
    <Card flush>
      <Paged query={query} empty={empty}>
        {(webhooks) => (
          <Table label="Webhooks">
            <thead>
              <tr>
                <Th>Event</Th>
                <Th>Order</Th>
                <Th>Status</Th>
                <Th className="max-md:hidden">Sent to</Th>
                <Th className="max-md:hidden">Last reply</Th>
                <Th numeric className="max-md:hidden">
                  Created
                </Th>
                <Th>
                  <span className="sr-only">Actions</span>
                </Th>
              </tr>
            </thead>
            <tbody>
              {webhooks.map((webhook) => (
                <Row key={webhook.id} webhook={webhook} />
              ))}
            </tbody>
          </Table>
        )}
      </Paged>
    </Card>
  );
}
