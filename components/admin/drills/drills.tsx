"use client";

import type { ReactNode } from "react";
import { RUN_PREFIX } from "@/lib/drills/names";
import { useAddress } from "../data/paths";
import { PageHeader } from "../shell/page-header";
import { CurrentRun } from "./current-run";
import { DrillList } from "./drill-list";
import { RunList } from "./run-list";

/** A run has its own sandbox, so its requests, report and playground are the dashboard's other pages. */
export function Drills(): ReactNode {
  const { name } = useAddress();
  return (
    <>
      {name.startsWith(RUN_PREFIX) ? (
        <CurrentRun id={name} />
      ) : (
        <PageHeader
          title="Drills"
          description="A shopping task in a fresh sandbox where something goes wrong, and a verdict on how the agent coped."
        />
      )}
      <div className="grid items-start gap-4 xl:grid-cols-[3fr_2fr]">
        <DrillList />
        <RunList />
      </div>
    </>
  );
}
