import type { ReactNode } from "react";
import { Notice } from "@/components/ui/states";
import type { Message } from "@/lib/commerce/messages";

const TONES = { error: "danger", warning: "warning", info: "info" } as const;

/** What the agent is told on its next read. */
export function Messages({ messages }: { messages: readonly Message[] }): ReactNode {
  if (messages.length === 0) return null;
  return (
    <ul aria-label="Messages" className="space-y-2">
      {messages.map(({ type, code, content, severity, path }, index) => (
        <li key={index}>
          <Notice tone={TONES[type]}>
            <p>{content}</p>
            <p className="font-mono text-xs text-muted">{[code, severity, path].filter(Boolean).join(" · ")}</p>
          </Notice>
        </li>
      ))}
    </ul>
  );
}
