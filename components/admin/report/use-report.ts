"use client";

import type { UseQueryResult } from "@tanstack/react-query";
import type { Finding, Report } from "@/lib/control/client";
import { useControl } from "../data/control";
import { useLive } from "../data/queries";

export function groupFindings(findings: Finding[], keyOf: (finding: Finding) => string): Map<string, Finding[]> {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    if (!groups.get(keyOf(finding))?.push(finding)) groups.set(keyOf(finding), [finding]);
  }
  return groups;
}

/** One query serves the Report page and every badge. */
export function useReport(): UseQueryResult<{ report: Report; byRequest: Map<string, Finding[]> }> {
  const control = useControl();
  return useLive(["report"], ["request"], async () => {
    const report = await control.report();
    return { report, byRequest: groupFindings(report.findings, ({ request_id }) => request_id) };
  });
}
