"use client";

import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import type { Finding } from "@/lib/control/client";
import { plural, timeOfDay } from "../lists/format";
import { IdLink } from "../lists/id-link";
import { LevelBadge, SpecLink } from "./level";

const FIRST = 3;
const MORE = 50;

function Occurrence({ finding }: { finding: Finding }): ReactNode {
  const { message, request_id, related_request_id, at } = finding;
  return (
    <li className="flex flex-wrap items-baseline gap-x-4 gap-y-1 border-t px-4 py-2">
      <p className="min-w-0 grow basis-80 wrap-anywhere">{message}</p>
      <p className="flex flex-wrap items-baseline gap-x-3 text-xs text-muted">
        <IdLink id={request_id} />
        {related_request_id && (
          <span className="sm:-order-1">
            after <IdLink id={related_request_id} />
          </span>
        )}
        <time dateTime={at} className="tabular-nums">
          {timeOfDay(at)}
        </time>
      </p>
    </li>
  );
}

/** The findings of one rule at one level, newest first. */
export function FindingGroup({ findings }: { findings: Finding[] }): ReactNode {
  const [shown, setShown] = useState(FIRST);
  const [newest] = findings;
  if (!newest) return null;
  const { rule, level, title, advice, spec_url } = newest;
  const hidden = findings.length - shown;
  return (
    <Card
      flush
      title={title}
      description={<code className="wrap-anywhere">{rule}</code>}
      actions={
        <>
          <span className="text-xs text-muted max-sm:hidden">{plural(findings.length, "request")}</span>
          <LevelBadge level={level} />
        </>
      }
    >
      <p className="bg-subtle/60 px-4 py-2 wrap-anywhere">
        <strong className="font-semibold">What to do:</strong> {advice}{" "}
        <span className="[&_a]:underline">
          <SpecLink url={spec_url} rule={rule} />
        </span>
      </p>
      <ul>
        {findings.slice(0, shown).map((finding) => (
          <Occurrence key={finding.request_id} finding={finding} />
        ))}
      </ul>
      {hidden > 0 && (
        <div className="border-t px-2 py-1">
          <Button variant="ghost" size="sm" onClick={() => setShown(shown + MORE)}>
            Show {Math.min(hidden, MORE)} more
          </Button>
        </div>
      )}
    </Card>
  );
}
