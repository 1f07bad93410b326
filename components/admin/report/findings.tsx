"use client";

import clsx from "clsx";
import { CircleCheck, ClipboardCheck, Download } from "lucide-react";
import type { ReactNode } from "react";
import { TONES } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState, Loaded } from "@/components/ui/states";
import type { Report } from "@/lib/control/client";
import { download } from "../data/download";
import { useAddress } from "../data/paths";
import { useUrlState } from "../data/use-url-state";
import { plural } from "../lists/format";
import { NoMatches } from "../lists/no-matches";
import { FindingGroup } from "./finding-group";
import { LEVELS, LOOKS } from "./level";
import { groupFindings, useReport } from "./use-report";

function LevelFilter({ counts }: Pick<Report, "counts">): ReactNode {
  const [{ level: chosen }, setUrl] = useUrlState("level");
  return (
    <div role="group" aria-label="Filter by level" className="grid grid-cols-3 gap-2 sm:gap-4">
      {LEVELS.map((level) => {
        const { tone, icon: Icon, meaning } = LOOKS[level];
        return (
          <button
            key={level}
            type="button"
            aria-pressed={level === chosen}
            onClick={() => setUrl({ level: level === chosen ? "" : level })}
            className="flex items-center gap-x-3 gap-y-1.5 rounded-lg border bg-surface p-3 text-left shadow-card hover:border-line-strong aria-pressed:border-accent aria-pressed:ring-1 aria-pressed:ring-accent max-sm:flex-col max-sm:px-1"
          >
            <span
              className={clsx(
                "grid size-8 shrink-0 place-items-center rounded-md",
                TONES[counts[level] ? tone : "neutral"],
              )}
            >
              <Icon aria-hidden className="size-4" />
            </span>
            <span>
              <span className="block text-sm font-semibold tabular-nums">{plural(counts[level], level)}</span>
              <span className="block text-xs text-muted max-sm:hidden">{meaning}</span>
            </span>
          </button>
        );
      })}
    </div>
  );
}

function NoFindings({ requests }: Pick<Report, "requests">): ReactNode {
  return requests === 0 ? (
    <EmptyState icon={ClipboardCheck} title="Nothing to review yet">
      Point an agent at this sandbox. What it gets wrong appears here as it happens, with the way to fix it.
    </EmptyState>
  ) : (
    <EmptyState icon={CircleCheck} title="No findings">
      Nothing is wrong in {plural(requests, "request")}. Arm a scenario to see how the agent copes with a failure.
    </EmptyState>
  );
}

function Review({ report: { findings, counts, requests } }: { report: Report }): ReactNode {
  const [{ level: chosen }, setUrl] = useUrlState("level");
  if (findings.length === 0) {
    return (
      <Card flush>
        <NoFindings requests={requests} />
      </Card>
    );
  }
  const gravestFirst = LEVELS.filter((level) => level === (chosen ?? level)).flatMap((level) =>
    findings.filter((finding) => finding.level === level),
  );
  const groups = [...groupFindings(gravestFirst, ({ level, rule }) => `${level} ${rule}`)];
  return (
    <div className="space-y-4">
      <LevelFilter counts={counts} />
      {groups.map(([key, group]) => (
        <FindingGroup key={key} findings={group} />
      ))}
      {groups.length === 0 && (
        <Card flush>
          <NoMatches noun="findings" onClear={() => setUrl({ level: "" })} />
        </Card>
      )}
      <p className="text-xs text-muted">From the {plural(requests, "request")} in the journal.</p>
    </div>
  );
}

export function Findings(): ReactNode {
  return <Loaded query={useReport()}>{({ report }) => <Review report={report} />}</Loaded>;
}

export function ExportReport(): ReactNode {
  const { name } = useAddress();
  const report = useReport().data?.report;
  const save = (): void => download(`${name}-report.json`, new Blob([JSON.stringify(report, null, 2)]));
  return (
    <Button icon={Download} disabled={!report} onClick={save}>
      Export JSON
    </Button>
  );
}
