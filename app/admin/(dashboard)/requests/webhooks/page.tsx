import type { Metadata } from "next";
import type { ReactNode } from "react";
import { RequestsHeader } from "@/components/admin/requests/requests-header";
import { Webhooks } from "@/components/admin/requests/webhooks";

export const metadata: Metadata = { title: "Webhooks" };

export default function WebhooksPage(): ReactNode {
  return (
    <>
      <RequestsHeader description="The order events that the store sends to agents, with every attempt." />
      <Webhooks />
    </>
  );
}
