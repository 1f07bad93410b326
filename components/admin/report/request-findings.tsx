"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Notice } from "@/components/ui/states";
import { plural } from "../lists/format";
import { IdLink } from "../lists/id-link";
import { LEVELS, LOOKS, SpecLink } from "./level";
import { useReport } from "./use-report";

/** How many findings a request has, in the colour of the gravest. */
export function FindingsBadge({ requestId }: { requestId: string }): ReactNode {
  const findings = useReport().data?.byRequest.get(requestId) ?? [];
  const gravest = LEVELS.find((level) => findings.some((finding) => finding.level === level));
  if (!gravest) return null;
  const { tone, icon: Icon } = LOOKS[gravest];
  const label = `${plural(findings.length, "finding")}: ${findings.map(({ title }) => title).join(", ")}`;
  return (
    <Badge tone={tone} role="img" aria-label={label}>
      <Icon aria-hidden />
      {findings.length}
    </Badge>
  );
}

export function RequestFindings({ requestId }: { requestId: string }): ReactNode {
  const findings = useReport().data?.byRequest.get(requestId) ?? [];
  return findings.map(({ rule, level, title, message, advice, spec_url, related_request_id }) => (
    <Notice key={rule} tone={LOOKS[level].tone} title={title}>
      <p>
        {message} {advice}
      </p>
      <p className="mt-1 flex flex-wrap items-baseline gap-x-3 text-xs [&_a]:text-fg [&_a]:underline">
        <code>{rule}</code>
        {related_request_id && (
          <span>
            After <IdLink id={related_request_id} />
          </span>
        )}
        <SpecLink url={spec_url} rule={rule} />
      </p>
    </Notice>
  ));
}
