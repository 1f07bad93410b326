"use client";

import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/states";
import type { Reply } from "@/lib/control/client";
import { server, useSandbox } from "../data/control";
import { useLive } from "../data/queries";
import { LevelBadge, LEVELS, SpecLink } from "./level";

type Rule = Reply<"GET /api/rules">["data"][number];

function RuleRow({ rule: { rule, level, title, meaning, advice, strict, spec_urls } }: { rule: Rule }): ReactNode {
  const release = useSandbox().data?.settings.release ?? "";
  const url = spec_urls[release] ?? Object.values(spec_urls)[0];
  return (
    <li className="grid gap-x-6 gap-y-1.5 px-4 py-3 md:grid-cols-[17rem_minmax(0,1fr)]">
      <div>
        <h2 className="font-semibold">{title}</h2>
        <code className="text-xs wrap-anywhere text-muted">{rule}</code>
      </div>
      <div className="wrap-anywhere">
        <p>{meaning}</p>
        <p className="text-muted">{advice}</p>
        <p className="mt-1.5 flex items-center gap-2 text-xs">
          <LevelBadge level={level} />
          {strict && <Badge>Refused in strict mode</Badge>}
          {url && <SpecLink url={url} rule={rule} />}
        </p>
      </div>
    </li>
  );
}

export function Rules(): ReactNode {
  const query = useLive(["rules"], [], () => server.call("GET /api/rules"));
  return (
    <Card flush>
      <Loaded query={query}>
        {({ data }) => (
          <ul aria-label="Rules" className="divide-y">
            {LEVELS.flatMap((level) => data.filter((rule) => rule.level === level)).map((rule) => (
              <RuleRow key={rule.rule} rule={rule} />
            ))}
          </ul>
        )}
      </Loaded>
    </Card>
  );
}
