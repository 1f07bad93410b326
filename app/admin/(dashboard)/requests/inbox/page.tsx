import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Inbox } from "@/components/admin/requests/inbox";
import { RequestsHeader } from "@/components/admin/requests/requests-header";

export const metadata: Metadata = { title: "Inbox" };

export default function InboxPage(): ReactNode {
  return (
    <>
      <RequestsHeader description="The webhooks that reached the ready-made agent profiles." />
      <Inbox />
    </>
  );
}
