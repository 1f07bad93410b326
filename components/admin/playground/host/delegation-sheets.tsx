"use client";

import { ExternalLink } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/field";
import type { JsonObject } from "@/lib/ucp/json";
import type { Question } from "./delegations";
import { Sheet } from "./sheet";

interface QuestionSheetProps {
  question: Question;
  onAnswer(checkout: JsonObject | undefined): void;
  onCancel(): void;
}

export function QuestionSheet({ question, onAnswer, onCancel }: QuestionSheetProps): ReactNode {
  const { title, confirm, choices } = question;
  const [chosen, setChosen] = useState(
    Math.max(
      0,
      choices.findIndex(({ current }) => current),
    ),
  );
  return (
    <Sheet title={title} onDismiss={onCancel}>
      <div role="radiogroup" aria-label={title} className="space-y-2.5">
        {choices.map(({ label, hint }, index) => (
          <Checkbox
            key={label}
            type="radio"
            name="choice"
            label={label}
            hint={hint}
            checked={index === chosen}
            onChange={() => setChosen(index)}
          />
        ))}
      </div>
      <div className="flex justify-end gap-2">
        <Button onClick={onCancel}>Cancel</Button>
        <Button variant="primary" onClick={() => onAnswer(choices[chosen]?.checkout)}>
          {confirm}
        </Button>
      </div>
    </Sheet>
  );
}

export function LinkSheet({ url, onOpen, onCancel }: { url: string; onOpen(): void; onCancel(): void }): ReactNode {
  return (
    <Sheet title="Open a link" onDismiss={onCancel}>
      <p className="font-mono text-xs wrap-anywhere">{url}</p>
      <div className="flex justify-end gap-2">
        <Button onClick={onCancel}>Refuse</Button>
        <Button asChild variant="primary" icon={ExternalLink} onClick={onOpen}>
          <a href={url} target="_blank" rel="noreferrer">
            Open in a new tab
          </a>
        </Button>
      </div>
    </Sheet>
  );
}
