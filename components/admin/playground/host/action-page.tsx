"use client";

import { useEffect, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { onThisOrigin, type PaymentAction, type Setup } from "../agent/knowledge";
import type { Session } from "../agent/session";
import { RpcFrame, UNKNOWN_METHOD, type Incoming } from "./rpc-frame";
import { Sheet } from "./sheet";

const COLLECTION_LIMIT_MS = 10_000;

interface ActionPageProps {
  action: PaymentAction;
  setup: Setup;
  session: Session;
}

/** The page of one payment action. However it ends, only the next read of the checkout tells the outcome. */
export function ActionPage({ action, setup, session }: ActionPageProps): ReactNode {
  useEffect(() => {
    if (action.visible) return;
    const timer = setTimeout(session.finishAction, COLLECTION_LIMIT_MS);
    return () => clearTimeout(timer);
  }, [action, session]);

  function onMessage({ method, params, answer }: Incoming): void {
    if (method === "action.ready") {
      if (params.id === action.id && params.version === setup.release) return answer({ result: {} });
      answer({ error: { code: -32602, message: "The host is showing another action or version." } });
      session.finishAction();
    } else if (method === "action.done" || method === "action.error") {
      if (params.id === action.id) session.finishAction();
    } else answer(UNKNOWN_METHOD);
  }

  const frame = { src: onThisOrigin(action.url, setup), log: session.log, onMessage };
  if (!action.visible) return <RpcFrame hidden title="Device data collection" {...frame} />;
  return (
    <Sheet title="3-D Secure" onDismiss={session.finishAction}>
      <RpcFrame title="3-D Secure challenge" className="h-102 w-full rounded-lg border" {...frame} />
      <div className="flex justify-end">
        <Button onClick={session.finishAction}>Dismiss</Button>
      </div>
    </Sheet>
  );
}
