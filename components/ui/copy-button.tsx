"use client";

import clsx from "clsx";
import { Check, Copy } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { toast } from "sonner";
import { Button, IconButton } from "./button";

async function writeClipboard(text: string, near: HTMLElement): Promise<void> {
  if (window.isSecureContext) return navigator.clipboard.writeText(text);
  // Plain HTTP on a LAN has no Clipboard API. The field goes beside the button, inside any focus trap.
  const field = Object.assign(document.createElement("textarea"), { value: text, className: "sr-only" });
  near.after(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  near.focus();
  if (!copied) throw new Error("copy refused");
}

interface CopyButtonProps {
  value: string;
  label?: string;
  /** Shows the label as text, and not only as a tooltip. */
  labelled?: boolean;
  className?: string;
}

export function CopyButton({ value, label = "Copy", labelled, className }: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 1500);
    return () => clearTimeout(timer);
  }, [copied]);

  const shared = {
    size: "sm",
    icon: copied ? Check : Copy,
    className: clsx(copied && "[&_svg]:text-success", className),
    onClick: ({ currentTarget }: { currentTarget: HTMLElement }) =>
      void writeClipboard(value, currentTarget).then(
        () => setCopied(true),
        () => toast.error("The browser refused to copy. Select the text instead."),
      ),
  } as const;
  return (
    <>
      {labelled ? <Button {...shared}>{label}</Button> : <IconButton label={label} {...shared} />}
      <span aria-live="polite" className="sr-only">
        {copied && "Copied"}
      </span>
    </>
  );
}

/** One line of monospace text, cut to fit, with a button that copies all of it. `children` replaces what is shown. */
export function Copyable({
  value,
  label,
  children,
}: {
  value: string;
  label: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <span className="relative inline-flex max-w-full items-center gap-0.5">
      {/* URLs differ at their ends, so they are cut at the start. */}
      <span title={value} dir={/^https?:/.test(value) ? "rtl" : undefined} className="truncate font-mono text-xs">
        <bdi dir="ltr">{children ?? value}</bdi>
      </span>
      <CopyButton value={value} label={`Copy ${label}`} className="-my-1" />
    </span>
  );
}
