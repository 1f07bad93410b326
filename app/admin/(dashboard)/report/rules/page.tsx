import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ReportHeader } from "@/components/admin/report/report-header";
import { Rules } from "@/components/admin/report/rules";

export const metadata: Metadata = { title: "Rules" };

export default function RulesPage(): ReactNode {
  return (
    <>
      <ReportHeader description="Everything that the store checks an agent for." />
      <Rules />
    </>
  );
}
