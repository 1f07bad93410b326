"use client";

import { Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { Facts } from "@/components/ui/card";
import { Confirm } from "@/components/ui/dialog";
import { useAction } from "../data/queries";

interface Row {
  id: string;
  title: string;
  facts: [label: string, value: ReactNode][];
  /** Absent when it cannot be removed. */
  remove?: () => Promise<unknown>;
}

interface CredentialListProps {
  rows: Row[];
  /** What stops working once one is removed. */
  consequence: string;
  empty?: string;
}

export function CredentialList({ rows, consequence, empty }: CredentialListProps): ReactNode {
  const [doomedId, doom] = useState<string>();
  const doomed = rows.find(({ id }) => id === doomedId);
  const removal = useAction(async (row: Row) => row.remove?.(), { done: "Removed" });
  return (
    <>
      {rows.length === 0 && <p className="p-4 text-ui text-muted">{empty}</p>}
      <ul className="divide-y">
        {rows.map(({ id, title, facts, remove }) => (
          <li key={id} className="flex items-start gap-3 px-4 py-3">
            <div className="min-w-0 flex-1 space-y-2">
              <p className="text-ui font-medium wrap-anywhere">{title}</p>
              <Facts rows={facts} />
            </div>
            {remove && <IconButton icon={Trash2} size="sm" label={`Remove ${title}`} onClick={() => doom(id)} />}
          </li>
        ))}
      </ul>
      {doomed && (
        <Confirm
          open
          onOpenChange={() => doom(undefined)}
          title={`Remove ${doomed.title}?`}
          description={consequence}
          confirmLabel="Remove"
          onConfirm={() => removal.mutate(doomed)}
        />
      )}
    </>
  );
}
