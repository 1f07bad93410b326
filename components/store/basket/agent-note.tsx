import { Sparkles } from "lucide-react";
import type { ReactNode } from "react";

export function AgentNote({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="mt-2 flex gap-2 text-muted">
      <Sparkles aria-hidden className="mt-0.5 size-4 shrink-0 text-accent" />
      {children}
    </p>
  );
}
