import clsx from "clsx";
import { CircleCheck, CircleDashed, CircleMinus, CircleX } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/states";
import { AdminLink } from "../data/paths";
import { plural } from "../lists/format";
import { IdLink } from "../lists/id-link";
import type { Run } from "./run";

const MARKS = {
  passed: { icon: CircleCheck, colour: "text-success", label: "Passed" },
  failed: { icon: CircleX, colour: "text-danger", label: "Failed" },
  pending: { icon: CircleDashed, colour: "text-muted", label: "Pending" },
  skipped: { icon: CircleMinus, colour: "text-muted", label: "Skipped" },
};

function Standing({ run: { status, checks } }: { run: Run }): ReactNode {
  const count = (wanted: string): number => checks.filter((check) => check.status === wanted).length;
  const failed = `${count("failed")} of ${plural(checks.length, "check")} failed.`;
  if (status === "passed") return <Notice tone="success" title="The agent passed this drill." />;
  if (status === "failed") return <Notice tone="danger" title={`The agent did not pass: ${failed}`} />;
  if (count("failed") > 0) return <Notice tone="warning" title={`So far, ${failed}`} />;
  if (count("pending") > 0)
    return <Notice title={`Waiting for the agent: ${plural(count("pending"), "check")} to go.`} />;
  return <Notice tone="success" title="Every check holds. Finish the run once the agent has stopped." />;
}

function CheckRow({ check: { status, title, reason, request_id } }: { check: Run["checks"][number] }): ReactNode {
  const { icon: Icon, colour, label } = MARKS[status];
  return (
    <li className="flex gap-2.5 px-4 py-2.5">
      <Icon role="img" aria-label={label} className={clsx("mt-0.5 size-4 shrink-0", colour)} />
      <div className="min-w-0 wrap-anywhere">
        <p className={status === "skipped" ? "text-muted" : "font-medium"}>{title}</p>
        {reason && (
          <p className="text-muted">
            {reason} {request_id && <IdLink id={request_id} />}
          </p>
        )}
      </div>
    </li>
  );
}

export function VerdictCard({ run }: { run: Run }): ReactNode {
  const found = (level: string): string => plural(run.findings.filter((it) => it.level === level).length, level);
  return (
    <Card flush title="Checks" className={clsx(run.status !== "running" && "max-xl:order-first")}>
      <div role="status" className="p-3">
        <Standing run={run} />
      </div>
      <ul className="divide-y border-y">
        {run.checks.map((check, index) => (
          <CheckRow key={index} check={check} />
        ))}
      </ul>
      <p className="px-4 py-2.5 text-muted">
        {found("error")} and {found("warning")} in the{" "}
        <AdminLink to="/report" className="link">
          report
        </AdminLink>
        .
      </p>
    </Card>
  );
}
