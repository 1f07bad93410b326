import type { ReactNode } from "react";
import { PageHeader } from "../shell/page-header";
import { PageTabs } from "../shell/page-tabs";

const TABS = { Log: "/requests", Webhooks: "/requests/webhooks", Inbox: "/requests/inbox", Emails: "/requests/emails" };

export function RequestsHeader({ description, actions }: { description: string; actions?: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Requests" description={description} actions={actions} />
      <PageTabs label="Kinds of traffic" tabs={TABS} />
    </>
  );
}
