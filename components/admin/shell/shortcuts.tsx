"use client";

import { Keyboard } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import { Kbd } from "@/components/ui/badge";
import { IconButton } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { useNavigate } from "../data/paths";
import { PAGES } from "./pages";
import { useKeys } from "./use-keys";

const SEQUENCE_MS = 1500;

const GENERAL: [string, string[]][] = [
  ["Jump to a page or an id", ["Ctrl", "K"]],
  ["Search this list", ["/"]],
  ["Next row", ["j"]],
  ["Previous row", ["k"]],
  ["Open the row", ["Enter"]],
  ["Close", ["Esc"]],
  ["Show shortcuts", ["?"]],
];

/** A list takes part by marking each row's link with `data-row`. */
function focusRow(step: number): void {
  const rows = [...document.querySelectorAll<HTMLElement>("main [data-row]")];
  const focused = rows.findIndex((row) => row === document.activeElement);
  const from = focused >= 0 ? focused : rows.findIndex((row) => row.hasAttribute("aria-current"));
  rows[Math.max(0, from + step)]?.focus();
}

function Group({ title, rows }: { title: string; rows: [string, string[]][] }): ReactNode {
  return (
    <div>
      <h3 className="mb-2 text-xs font-medium text-muted">{title}</h3>
      <dl className="space-y-1.5">
        {rows.map(([label, keys]) => (
          <div key={label} className="flex items-center justify-between gap-3">
            <dt>{label}</dt>
            <dd className="flex gap-1">
              {keys.map((key) => (
                <Kbd key={key}>{key}</Kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** Listens for the dashboard's shortcuts, and is the button that lists them. */
export function Shortcuts(): ReactNode {
  const [open, setOpen] = useState(false);
  const navigate = useNavigate();
  const goUntil = useRef(0);

  useKeys((key) => {
    const page = Date.now() < goUntil.current && PAGES.find((candidate) => candidate.key === key);
    goUntil.current = key === "g" ? Date.now() + SEQUENCE_MS : 0;
    if (page) navigate(page.path);
    else if (key === "?") setOpen(true);
    else if (key === "/") document.querySelector<HTMLElement>("main input[type=search]")?.focus();
    else if (key === "j" || key === "k") focusRow(key === "j" ? 1 : -1);
    else return false;
    return true;
  });

  return (
    <Dialog
      title="Keyboard shortcuts"
      open={open}
      onOpenChange={setOpen}
      trigger={<IconButton icon={Keyboard} label="Keyboard shortcuts" />}
    >
      <div className="grid gap-x-10 gap-y-5 sm:grid-cols-2">
        <Group title="Anywhere" rows={GENERAL} />
        <Group title="Go to" rows={PAGES.map((page) => [page.title, ["g", page.key]])} />
      </div>
    </Dialog>
  );
}
