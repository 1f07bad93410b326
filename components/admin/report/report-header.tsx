import type { ReactNode } from "react";
import { PageHeader } from "../shell/page-header";
import { PageTabs } from "../shell/page-tabs";

const TABS = { Findings: "/report", Rules: "/report/rules" };

export function ReportHeader({ description, actions }: { description: string; actions?: ReactNode }): ReactNode {
  return (
    <>
      <PageHeader title="Report" description={description} actions={actions} />
      <PageTabs label="Parts of the report" tabs={TABS} />
    </>
  );
}
