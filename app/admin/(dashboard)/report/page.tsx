import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ExportReport, Findings } from "@/components/admin/report/findings";
import { ReportHeader } from "@/components/admin/report/report-header";

export const metadata: Metadata = { title: "Report" };

export default function ReportPage(): ReactNode {
  return (
    <>
      <ReportHeader description="What your agent got wrong, and what to do instead." actions={<ExportReport />} />
      <Findings />
    </>
  );
}
