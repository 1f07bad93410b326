"use client";

import clsx from "clsx";
import { Hash, Search, type LucideIcon } from "lucide-react";
import { useEffect, useId, useState, type KeyboardEvent, type ReactNode } from "react";
import { Kbd } from "@/components/ui/badge";
import { Dialog } from "@/components/ui/dialog";
import { Input } from "@/components/ui/field";
import { useNavigate } from "../data/paths";
import { pathOf, shortId } from "../lists/id-link";
import { PAGES } from "./pages";

interface Destination {
  title: string;
  path: string;
  icon: LucideIcon;
}

function destinations(text: string): Destination[] {
  // An id is found inside whatever was pasted, such as a continue_url or a line of a log.
  const id = /[a-z]+_[\da-f]{32}/.exec(text)?.[0] ?? "";
  const path = pathOf(id);
  if (path) return [{ title: `Open ${shortId(id)}`, path, icon: Hash }];
  const searches = (text ? ["carts", "checkouts", "orders"] : []).map((list) => ({
    title: `Search ${list} for “${text}”`,
    path: `/${list}?${new URLSearchParams({ q: text })}`,
    icon: Search,
  }));
  return [...PAGES.filter(({ title }) => title.toLowerCase().includes(text.toLowerCase())), ...searches];
}

function Finder({ onPick }: { onPick(path: string): void }): ReactNode {
  const id = useId();
  const [{ text, active }, setState] = useState({ text: "", active: 0 });
  const found = destinations(text.trim());

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setState({ text, active: (active + step + found.length) % found.length });
    else if (event.key === "Enter" && found[active]) onPick(found[active].path);
    else return;
    event.preventDefault();
  }

  return (
    <>
      <Input
        size="lg"
        role="combobox"
        aria-label="Page, id or search"
        aria-expanded
        aria-controls={id}
        aria-activedescendant={`${id}-${active}`}
        placeholder="A page, an id, a buyer or an item"
        maxLength={200}
        value={text}
        onChange={(event) => setState({ text: event.target.value, active: 0 })}
        onKeyDown={onKeyDown}
      />
      <ul id={id} role="listbox" aria-label="Destinations" className="mt-2">
        {found.map(({ title, path, icon: Icon }, index) => (
          <li
            key={path}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === active}
            onPointerMove={() => setState({ text, active: index })}
            onClick={() => onPick(path)}
            className={clsx(
              "flex h-9 cursor-pointer items-center gap-2.5 rounded-md px-3",
              index === active && "bg-subtle",
            )}
          >
            <Icon aria-hidden className="size-4 shrink-0 text-muted" />
            <span className="truncate">{title}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

export function CommandMenu(): ReactNode {
  const [open, setOpen] = useState(false);
  const navigate = useNavigate();

  useEffect(() => {
    function onKeyDown(event: globalThis.KeyboardEvent): void {
      if (event.key !== "k" || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      setOpen((was) => !was);
    }
    window.addEventListener("keydown", onKeyDown);
    return () => window.removeEventListener("keydown", onKeyDown);
  }, []);

  const trigger = (
    <button
      type="button"
      className="flex h-8 w-full items-center gap-2.5 rounded-md border bg-canvas pr-1.5 pl-2.5 text-muted hover:text-fg"
    >
      <Search aria-hidden className="size-3.5" />
      <span className="flex-1 text-left">Jump to…</span>
      <Kbd>Ctrl K</Kbd>
    </button>
  );
  return (
    <Dialog title="Jump to" open={open} onOpenChange={setOpen} trigger={trigger}>
      <Finder
        onPick={(path) => {
          setOpen(false);
          navigate(path);
        }}
      />
    </Dialog>
  );
}
