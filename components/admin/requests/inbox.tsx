"use client";

import { Inbox as InboxIcon } from "lucide-react";
import type { ReactNode } from "react";
import { CopyButton } from "@/components/ui/copy-button";
import { EmptyState } from "@/components/ui/states";
import { Table, Td, Th } from "@/components/ui/table";
import { useControl } from "../data/control";
import { timeOfDay } from "../lists/format";
import { IdLink, ROW, shortId } from "../lists/id-link";
import { Paged, usePage } from "../lists/paged";
import { MessagePane } from "./message-pane";
import { PaneHeader, SelectRow, SplitView, WIDE_ONLY } from "./split-view";

/** Anyone can post to the inbox, so a body need not be an order. */
function OrderLink({ body }: { body: unknown }): ReactNode {
  const id = typeof body === "object" && body && "id" in body && body.id;
  return typeof id === "string" && <IdLink id={id} />;
}

export function Inbox(): ReactNode {
  const query = usePage(["inbox"], ["webhook"], useControl().inbox);

  function detail(id: string): ReactNode {
    const message = query.data?.data.find((candidate) => candidate.id === id);
    return (
      <div className="space-y-4">
        <PaneHeader title={shortId(id)}>
          {message && <CopyButton labelled label="Copy signed body" value={message.raw_body} />}
        </PaneHeader>
        {message ? (
          <MessagePane title="Webhook" message={message} />
        ) : (
          query.data && <p className="text-muted">It is not on this page of the inbox.</p>
        )}
      </div>
    );
  }

  const empty = (
    <EmptyState icon={InboxIcon} title="The inbox is empty">
      Place an order with a ready-made agent profile, and its webhooks arrive here. You need no server of your own.
    </EmptyState>
  );
  return (
    <SplitView label="Message details" detail={detail}>
      <Paged query={query} empty={empty}>
        {(messages) => (
          <Table label="Inbox">
            <thead>
              <tr>
                <Th>Message</Th>
                <Th>Order</Th>
                <Th className={WIDE_ONLY}>Event id</Th>
                <Th numeric>Time</Th>
              </tr>
            </thead>
            <tbody>
              {messages.map(({ id, at, headers, body }) => (
                <tr key={id} className={ROW}>
                  <Td>
                    <SelectRow page="/requests/inbox" id={id}>
                      {shortId(id)}
                    </SelectRow>
                  </Td>
                  <Td>
                    <OrderLink body={body} />
                  </Td>
                  <Td className={`max-w-80 truncate font-mono text-xs text-muted ${WIDE_ONLY}`}>
                    {headers["webhook-id"]}
                  </Td>
                  <Td numeric className="text-xs text-muted">
                    {timeOfDay(at)}
                  </Td>
                </tr>
              ))}
            </tbody>
          </Table>
        )}
      </Paged>
    </SplitView>
  );
}
