"use client";

import { Dumbbell } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/states";
import { Table, Td, Th } from "@/components/ui/table";
import { ClockOffset, RelativeTime } from "@/components/ui/time";
import { server, useSandbox } from "../data/control";
import { useAddress } from "../data/paths";
import { ROW, ROW_LINK } from "../lists/id-link";
import { Paged, usePage } from "../lists/paged";
import { runPath, RunStatus } from "./run";

// Other sandboxes' changes do not reach this one's event stream.
const POLL_MS = 3000;

export function RunList(): ReactNode {
  const { name } = useAddress();
  const url = useSandbox().data?.url;
  const runs = usePage(["drill-runs"], [], (query) => server.call("GET /api/drill-runs", { query }), {
    refetchInterval: POLL_MS,
  });
  const empty = (
    <EmptyState icon={Dumbbell} title="No runs yet">
      Start a drill here or from the command line.
    </EmptyState>
  );

  return (
    <div className="min-w-0 space-y-4">
      <Card title="Run them all" description="Runs your agent's command once per drill. The runs show below.">
        <CodeBlock
          wrap
          label="drill command"
          code={`npx ucp-sandbox drill ${url ? `--url ${new URL(url).origin} ` : ""}-- node agent.js`}
        />
      </Card>
      <Card flush title="Runs">
        <Paged query={runs} empty={empty}>
          {(rows) => (
            <Table label="Drill runs">
              <thead>
                <tr>
                  <Th>Drill</Th>
                  <Th>Verdict</Th>
                  <Th numeric>Started</Th>
                </tr>
              </thead>
              <tbody>
                {rows.map(({ id, title, status, started_at }) => (
                  <tr key={id} className={ROW}>
                    <Td className="font-medium wrap-anywhere">
                      <a href={runPath(id)} aria-current={id === name ? "page" : undefined} {...ROW_LINK}>
                        {title}
                      </a>
                    </Td>
                    <Td>
                      <RunStatus status={status} />
                    </Td>
                    <Td numeric className="text-muted">
                      {/* A run's times are real ones. */}
                      <ClockOffset value={0}>
                        <RelativeTime at={started_at} />
                      </ClockOffset>
                    </Td>
                  </tr>
                ))}
              </tbody>
            </Table>
          )}
        </Paged>
      </Card>
    </div>
  );
}
