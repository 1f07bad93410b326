import { CircleAlert, ExternalLink, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Finding } from "@/lib/control/client";
import { humanize } from "../lists/format";

type Level = Finding["level"];

/** Gravest first. */
export const LEVELS: readonly Level[] = ["error", "warning", "note"];

export const LOOKS = {
  error: { tone: "danger", icon: CircleAlert, meaning: "Breaks a MUST of the spec" },
  warning: { tone: "warning", icon: TriangleAlert, meaning: "A SHOULD, or a risky habit" },
  note: { tone: "info", icon: Info, meaning: "May be on purpose" },
} as const;

export function LevelBadge({ level }: { level: Level }): ReactNode {
  const { tone, icon: Icon } = LOOKS[level];
  return (
    <Badge tone={tone}>
      <Icon aria-hidden />
      {humanize(level)}
    </Badge>
  );
}

export function SpecLink({ url, rule }: { url: string; rule: string }): ReactNode {
  return (
    <a href={url} target="_blank" rel="noreferrer" aria-label={`Spec for ${rule}`} className="link whitespace-nowrap">
      Spec
      <ExternalLink aria-hidden className="ml-1 inline size-3 align-[-1px]" />
    </a>
  );
}
