import type { Metadata } from "next";
import type { ReactNode } from "react";
import { RequestLog, RequestLogActions } from "@/components/admin/requests/request-log";
import { RequestsHeader } from "@/components/admin/requests/requests-header";

export const metadata: Metadata = { title: "Requests" };

export default function RequestsPage(): ReactNode {
  return (
    <>
      <RequestsHeader
        description="Every protocol call and its reply. Secrets and payment credentials are masked."
        actions={<RequestLogActions />}
      />
      <RequestLog />
    </>
  );
}
