"use client";

import { ChevronDown } from "lucide-react";
import { useId, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Money } from "@/components/ui/money";
import { Loaded } from "@/components/ui/states";
import { magicValues } from "@/lib/commerce/magic";
import { useControl } from "../data/control";
import { useLive } from "../data/queries";
import { plural } from "../lists/format";
import { SearchInput } from "../lists/search-input";
import { Thumbnail } from "../resources/thumbnail";

const SHOWN = 60;

const effectOf = (id: string): string | undefined => magicValues.find(({ value }) => value === id)?.effect;

/** The items that make something happen come first. */
const byInterest = (a: { id: string }, b: { id: string }): number => Number(!effectOf(a.id)) - Number(!effectOf(b.id));

function Matches({ onPick }: { onPick(id: string): void }): ReactNode {
  const { items } = useControl();
  const [q, setQ] = useState("");
  const query = useLive(["items", "picker", q], ["catalog"], () => items.list({ q, limit: SHOWN }), {
    keepPrevious: true,
  });
  return (
    <>
      <div className="*:max-w-none">
        <SearchInput label="Search the items" placeholder="Title, id, SKU or tag" value={q} onChange={setQ} />
      </div>
      <Loaded query={query}>
        {({ data, total }) => (
          <>
            <ul className="-mx-2 mt-3 max-h-96 overflow-y-auto">
              {data.toSorted(byInterest).map(({ id, title, image, price, currency }) => (
                <li key={id}>
                  <button
                    type="button"
                    onClick={() => onPick(id)}
                    className="flex w-full items-center gap-3 rounded-md px-2 py-1.5 text-left -outline-offset-2 hover:bg-subtle"
                  >
                    <Thumbnail image={image} className="size-9" />
                    <span className="min-w-0 flex-1">
                      <span className="block truncate font-medium">{title}</span>
                      <span className="block truncate text-xs text-muted">{effectOf(id) ?? id}</span>
                    </span>
                    <Money amount={price} currency={currency} />
                  </button>
                </li>
              ))}
            </ul>
            <p className="mt-3 text-xs text-muted">
              {total > SHOWN ? `The first ${SHOWN} of ${plural(total, "item")}` : plural(total, "item")}
            </p>
          </>
        )}
      </Loaded>
    </>
  );
}

export function ItemPicker({ title, onPick }: { title: string; onPick(id: string): void }): ReactNode {
  const id = useId();
  const [open, setOpen] = useState(false);
  const trigger = (
    <Button id={id} aria-labelledby={`${id}-label ${id}`} className="w-full pr-2! pl-2.5! font-normal!">
      <span className="flex-1 truncate text-left">{title}</span>
      <ChevronDown aria-hidden className="text-muted" />
    </Button>
  );
  return (
    <div className="flex min-w-0 flex-col gap-1.5">
      <span id={`${id}-label`} className="font-medium">
        Item
      </span>
      <Dialog title="What should the agent buy?" trigger={trigger} open={open} onOpenChange={setOpen}>
        <Matches
          onPick={(picked) => {
            setOpen(false);
            onPick(picked);
          }}
        />
      </Dialog>
    </div>
  );
}
