import { Hand } from "lucide-react";
import type { ReactNode } from "react";
import { Field, Textarea } from "@/components/ui/field";
import type { Message } from "@/lib/commerce/messages";

interface ReviewProps {
  questions: Message[];
  note: string;
  onNote(note: string): void;
  /** The way to approve without paying. */
  children: ReactNode;
}

export const asksForInput = (questions: Message[]): boolean =>
  questions.some(({ severity }) => severity === "requires_buyer_input");

/** Why the agent could not finish alone. */
export function Review({ questions, note, onNote, children }: ReviewProps): ReactNode {
  const input = asksForInput(questions);
  return (
    <section
      aria-label="Needs your attention"
      className="flex gap-3 rounded-xl border border-warning/30 bg-warning-soft p-4"
    >
      <Hand aria-hidden className="mt-0.5 size-5 shrink-0 text-warning" />
      <div className="min-w-0 flex-1 space-y-1.5">
        <h2 className="text-base font-semibold">{input ? "We need something from you" : "Please review this order"}</h2>
        {questions.map(({ content }, index) => (
          <p key={index} className="wrap-anywhere">
            {content}
          </p>
        ))}
        {input && (
          <Field label="Your answer" className="pt-2">
            <Textarea
              required
              rows={2}
              maxLength={1000}
              className="max-sm:text-base"
              value={note}
              onChange={({ target }) => onNote(target.value)}
            />
          </Field>
        )}
        {children}
      </div>
    </section>
  );
}
