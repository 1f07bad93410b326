import type { ReactNode } from "react";
import { CodeBlock } from "@/components/ui/code-block";
import { JsonViewer } from "@/components/ui/json-viewer";

interface MessagePaneProps {
  /** "Request" or "Reply". */
  title: string;
  message: { headers: Record<string, string>; body?: unknown } | null;
}

/** One side of an exchange: its headers and its body. */
export function MessagePane({ title, message }: MessagePaneProps): ReactNode {
  const headers = Object.entries(message?.headers ?? {});
  const label = `${title.toLowerCase()} body`;
  return (
    <div role="group" aria-label={title} className="min-w-0 space-y-2">
      <h3 className="font-semibold">{title}</h3>
      {message ? (
        <>
          <details>
            <summary className="w-fit rounded text-xs text-muted hover:text-fg">Headers ({headers.length})</summary>
            <div className="mt-2">
              <CodeBlock
                wrap
                label={`${title.toLowerCase()} headers`}
                code={headers.map(([name, value]) => `${name}: ${value}`).join("\n")}
              >
                {headers.map(([name, value]) => (
                  <div key={name} className="pl-4 -indent-4">
                    <span className="text-muted">{name}:</span> {value}
                  </div>
                ))}
              </CodeBlock>
            </div>
          </details>
          {message.body == null ? (
            <Absent>No body</Absent>
          ) : typeof message.body === "string" ? (
            <CodeBlock wrap label={label} code={message.body} />
          ) : (
            <JsonViewer label={label} value={message.body} folded={["ucp"]} />
          )}
        </>
      ) : (
        <Absent>The connection ended with no reply.</Absent>
      )}
    </div>
  );
}

function Absent({ children }: { children: ReactNode }): ReactNode {
  return <p className="rounded-lg border border-dashed px-3 py-2.5 text-xs text-muted">{children}</p>;
}
