"use client";

import clsx from "clsx";
import { ArrowLeft, ArrowRight, LoaderCircle } from "lucide-react";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { CopyButton } from "@/components/ui/copy-button";
import { JsonViewer } from "@/components/ui/json-viewer";
import { dig } from "@/lib/ucp/json";
import { toCurl } from "../requests/curl";
import { HttpStatus } from "../requests/http-status";
import { MessagePane } from "../requests/message-pane";
import type { CallEntry, MessageEntry, SessionState } from "./agent/session";

function CallRow({ move, reply, summary, failed }: CallEntry): ReactNode {
  return (
    <>
      <span className="flex w-10 shrink-0 justify-center">
        {reply ? (
          <HttpStatus status={reply.status ?? 0} failed={failed} />
        ) : (
          <LoaderCircle role="img" aria-label="Waiting" className="size-3.5 animate-spin text-muted" />
        )}
      </span>
      <span className="shrink-0 font-medium">{move.title}</span>
      <span className="min-w-0 flex-1 truncate text-right font-mono text-xs text-muted">{summary}</span>
    </>
  );
}

function MessageRow({ from, method, message }: MessageEntry): ReactNode {
  const Arrow = from === "host" ? ArrowRight : ArrowLeft;
  const refused = dig(message, "error") ?? dig(message, "result", "messages");
  return (
    <>
      <span className="flex w-10 shrink-0 justify-center">
        <Badge tone={refused ? "warning" : from === "host" ? "accent" : "info"}>
          <Arrow aria-hidden />
        </Badge>
      </span>
      <span className="min-w-0 flex-1 truncate font-mono text-xs">{method}</span>
      <span className="shrink-0 text-xs text-muted">{from === "host" ? "host to page" : "page to host"}</span>
    </>
  );
}

function CallDetail({ request, reply }: CallEntry): ReactNode {
  const { pathname } = new URL(request.url);
  return (
    <>
      <div className="flex items-center gap-2">
        <p className="min-w-0 flex-1 font-mono text-xs wrap-anywhere">
          <span className="font-semibold">{request.method}</span> {pathname}
          {reply && <span className="whitespace-nowrap text-muted"> · {reply.ms} ms</span>}
        </p>
        <CopyButton labelled label="Copy as curl" value={toCurl(request)} />
      </div>
      <MessagePane title="Request" message={request} />
      {reply && <MessagePane title="Reply" message={reply.status ? reply : null} />}
    </>
  );
}

/** Every call and frame message in order, above the one that is picked. It follows the newest until another is. */
export function Transcript({ entries }: Pick<SessionState, "entries">): ReactNode {
  const [picked, setPicked] = useState<number>();
  const list = useRef<HTMLOListElement>(null);
  const last = entries.length - 1;
  const shown = picked ?? last;
  const entry = entries[shown];

  useEffect(() => {
    list.current?.scrollTo({ top: list.current.scrollHeight });
  }, [last]);

  return (
    <>
      <ol
        ref={list}
        aria-label="Transcript"
        className="relative max-h-64 shrink-0 overflow-y-auto border-b py-1 lg:max-h-[38%]"
      >
        {entries.map((row, index) => (
          <li key={index}>
            <button
              type="button"
              aria-pressed={index === shown}
              onClick={() => setPicked(index === last ? undefined : index)}
              className={clsx(
                "flex h-7.5 w-full items-center gap-2 pr-4 pl-3 text-left -outline-offset-2",
                index === shown ? "bg-subtle" : "hover:bg-canvas",
              )}
            >
              {"move" in row ? <CallRow {...row} /> : <MessageRow {...row} />}
            </button>
          </li>
        ))}
      </ol>
      <div
        key={shown}
        role="group"
        aria-label="Details"
        className="relative min-h-0 flex-1 space-y-3 overflow-y-auto p-4 max-lg:max-h-96"
      >
        {entry &&
          ("move" in entry ? (
            <CallDetail {...entry} />
          ) : (
            <JsonViewer
              label="message"
              value={entry.message}
              folded={["links", "capabilities", "payment_handlers", "services"]}
            />
          ))}
      </div>
    </>
  );
}
