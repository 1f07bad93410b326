"use client";

import { Bot, Play, RotateCcw, Square, StepForward } from "lucide-react";
import { useEffect, useEffectEvent, useRef, useState, useSyncExternalStore, type ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";
import { useControl } from "../data/control";
import { useLive } from "../data/queries";
import type { Setup } from "./agent/knowledge";
import { applies, nextMove } from "./agent/script";
import { Session, type SessionState } from "./agent/session";
import { BuyerPane } from "./buyer-pane";
import { Outcome } from "./outcome";
import { Progress } from "./progress";
import { Transcript } from "./transcript";

/** An agent in the field would poll for the buyer's payment. This one is told, which keeps the transcript short. */
function useResumeWhenPaid(session: Session, { knowledge, halt, running }: SessionState, setup: Setup): void {
  const { checkouts } = useControl();
  const id = knowledge.checkout?.id ?? "";
  const enabled = id !== "" && !knowledge.checkout?.order && !running && (halt?.kind === "buyer" || !!knowledge.stale);
  const { data } = useLive(["playground", id], ["checkout"], () => checkouts.get(id), { enabled });
  const paid = enabled && data?.status === "completed";
  const resumed = useRef<string>(undefined);
  const resume = useEffectEvent(() => {
    // Once only: if the read fails, the user decides what comes next.
    if (resumed.current !== id) void session.resume(setup);
    resumed.current = id;
  });
  useEffect(() => {
    if (paid) resume();
  }, [paid]);
}

/** One run of the agent, next to the buyer's page. */
export function Run({ setup }: { setup: Setup }): ReactNode {
  const [session, setSession] = useState(() => new Session());
  const state = useSyncExternalStore(session.subscribe, session.getState, session.getState);
  useEffect(() => session.stop, [session]);
  useResumeWhenPaid(session, state, setup);

  const { entries, knowledge, running, halt } = state;
  const next = nextMove(knowledge, setup);
  const runAll = (): void => void session.run(setup, "all");
  const startOver = (): void => setSession(new Session());

  return (
    <div className="grid min-h-0 flex-1 gap-4 lg:grid-cols-[minmax(0,5fr)_minmax(0,7fr)] lg:grid-rows-1">
      <section
        aria-label="Agent"
        className="flex min-w-0 flex-col overflow-clip rounded-lg border bg-surface shadow-card"
      >
        <div className="flex h-11 shrink-0 items-center gap-2 border-b pr-2 pl-4">
          <h2 className="font-semibold">Agent</h2>
          <p className="min-w-0 flex-1 truncate text-xs text-muted">{next && `Next: ${next.title}`}</p>
          <IconButton
            size="sm"
            icon={RotateCcw}
            label="Start over"
            disabled={entries.length === 0}
            onClick={startOver}
          />
          <Button
            size="sm"
            icon={StepForward}
            disabled={!next}
            aria-disabled={running}
            onClick={() => void session.run(setup, "step")}
            className="aria-disabled:opacity-55"
          >
            Step
          </Button>
          <Button
            size="sm"
            variant="primary"
            className="w-22"
            icon={running ? Square : next ? Play : RotateCcw}
            onClick={running ? session.stop : next ? runAll : startOver}
          >
            {running ? "Stop" : next ? "Run all" : "Again"}
          </Button>
        </div>
        <Progress
          current={next?.stage ?? (knowledge.checkout?.order ? undefined : "Pay")}
          applies={(stage) => applies(stage, knowledge, setup)}
          troubled={!!halt && halt.kind !== "buyer"}
        />
        {entries.length > 0 ? (
          <Transcript entries={entries}>
            <Outcome state={state} onContinue={runAll} onHandOff={session.handOff} />
          </Transcript>
        ) : (
          <EmptyState icon={Bot} title="Ready to shop">
            The agent will buy one {setup.item.title}. Run it all, or step through each request and reply.
          </EmptyState>
        )}
      </section>
      <BuyerPane setup={setup} session={session} state={state} />
    </div>
  );
}
