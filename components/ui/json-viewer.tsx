"use client";

import clsx from "clsx";
import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import { CodeBlock } from "./code-block";

/** Larger or deeper values start folded, so that a huge body cannot stall the page. */
const OPEN_ENTRIES = 60;
const OPEN_DEPTH = 12;

interface NodeProps {
  name?: string;
  value: unknown;
  depth: number;
  last: boolean;
  folded: readonly string[];
}

function JsonNode({ name, value, depth, last, folded }: NodeProps): ReactNode {
  const entries = typeof value === "object" && value ? Object.entries(value).filter(([, v]) => v !== undefined) : [];
  const [toggled, setToggled] = useState<boolean>();
  const open = toggled ?? (entries.length <= OPEN_ENTRIES && depth < OPEN_DEPTH && !folded.includes(name ?? ""));
  const key = name === undefined ? "" : `${JSON.stringify(name)}: `;
  const comma = last ? "" : ",";

  if (entries.length === 0) {
    const colour = typeof value === "string" ? "text-success" : typeof value === "number" ? "text-info" : "text-accent";
    return (
      <div className="pl-4 -indent-4">
        {key}
        <span className={colour}>{JSON.stringify(value)}</span>
        {comma}
      </div>
    );
  }

  const isArray = Array.isArray(value);
  const [opening, closing] = isArray ? "[]" : "{}";
  return (
    <div className="relative">
      {depth > 0 && (
        <button
          type="button"
          aria-expanded={open}
          aria-label={name ?? "entry"}
          onClick={() => setToggled(!open)}
          className="absolute top-0 -left-4 grid h-5 w-4 place-items-center rounded text-muted hover:text-fg"
        >
          <ChevronRight aria-hidden className={clsx("size-3", open && "rotate-90")} />
        </button>
      )}
      {key}
      {opening}
      {open || depth === 0 ? (
        <div className="pl-4">
          {entries.map(([child, childValue], index) => (
            <JsonNode
              key={child}
              name={isArray ? undefined : child}
              value={childValue}
              depth={depth + 1}
              last={index === entries.length - 1}
              folded={folded}
            />
          ))}
        </div>
      ) : (
        <span className="text-muted"> {entries.length} folded </span>
      )}
      {closing}
      {comma}
    </div>
  );
}

interface JsonViewerProps {
  value: unknown;
  label: string;
  /** Keys that start folded, such as "ucp". */
  folded?: readonly string[];
  className?: string;
}

/** Coloured, foldable JSON. The copy button always gives the whole value. */
export function JsonViewer({ value, label, folded = [], className }: JsonViewerProps): ReactNode {
  return (
    <CodeBlock wrap code={JSON.stringify(value, null, 2) ?? ""} label={label} className={className}>
      <JsonNode value={value} depth={0} last folded={folded} />
    </CodeBlock>
  );
}
