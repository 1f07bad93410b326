import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Emails } from "@/components/admin/requests/emails";
import { RequestsHeader } from "@/components/admin/requests/requests-header";

export const metadata: Metadata = { title: "Emails" };

export default function EmailsPage(): ReactNode {
  return (
    <>
      <RequestsHeader description="What a real store would have mailed to its buyers. Nothing is sent." />
      <Emails />
    </>
  );
}
