import type { ReactNode } from "react";
import { ConnectButton, Overview } from "@/components/admin/overview/overview";
import { PageHeader } from "@/components/admin/shell/page-header";

export default function OverviewPage(): ReactNode {
  return (
    <>
      <PageHeader
        title="Overview"
        description="What agents and buyers are doing in this store, as it happens."
        actions={<ConnectButton />}
      />
      <Overview />
    </>
  );
}
