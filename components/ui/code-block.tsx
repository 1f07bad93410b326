import clsx from "clsx";
import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";

interface CodeBlockProps {
  code: string;
  /** What it is, such as "curl command". It names the block and its copy button. */
  label: string;
  /** Wraps long lines in place of scrolling. */
  wrap?: boolean;
  /** Goes on the scrolling part, for a `max-h-*`. */
  className?: string;
  /** A richer rendering of `code`. */
  children?: ReactNode;
}

export function CodeBlock({ code, label, wrap, className, children }: CodeBlockProps): ReactNode {
  return (
    <div className="relative min-w-0 rounded-lg border bg-canvas">
      <div
        role="group"
        aria-label={label}
        tabIndex={0}
        className={clsx(
          "overflow-auto rounded-lg py-2.5 pr-10 pl-3 font-mono text-xs leading-5",
          wrap ? "wrap-anywhere whitespace-pre-wrap" : "whitespace-pre",
          className,
        )}
      >
        {children ?? <code>{code}</code>}
      </div>
      <CopyButton value={code} label={`Copy ${label}`} className="absolute top-1.5 right-1.5 bg-canvas" />
    </div>
  );
}
