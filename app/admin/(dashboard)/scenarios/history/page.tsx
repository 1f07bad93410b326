import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DisarmAll, ScenarioHistory } from "@/components/admin/scenarios/history";
import { ScenariosHeader } from "@/components/admin/scenarios/scenarios-header";

export const metadata: Metadata = { title: "Scenario history" };

export default function ScenarioHistoryPage(): ReactNode {
  return (
    <>
      <ScenariosHeader
        description="What has been armed in this sandbox, and how often it fired."
        actions={<DisarmAll />}
      />
      <ScenarioHistory />
    </>
  );
}
