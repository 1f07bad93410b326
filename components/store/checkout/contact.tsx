"use client";

import type { ReactNode } from "react";
import { Checkbox, Field, Input } from "@/components/ui/field";
import type { Buyer, Consent } from "@/lib/commerce/views";
import { useDraft } from "../data/use-draft";
import { messagesAt } from "../data/use-edits";
import { Section, type SectionProps } from "./parts";

const PRIVACY_CHOICES: [keyof Consent, string][] = [
  ["analytics", "Measure how I use the store"],
  ["preferences", "Remember my preferences"],
  ["sale_or_sharing", "Share my data with partners"],
];

export function Contact({ view, edits }: SectionProps): ReactNode {
  const { bind, draft } = useDraft<keyof Buyer>(view.buyer ?? {}, (fields) =>
    // Half an address would reach the agent as an error. A blank one is the buyer's choice.
    fields.email && !/.@./.test(fields.email) ? undefined : edits.attempt({ type: "buyer", fields }),
  );
  const consent = edits.pending.reduce(
    (now, edit) => (edit.type === "consent" ? { ...now, ...edit.choices } : now),
    view.consent,
  );
  const choose = (choices: Consent): void => void edits.apply({ type: "consent", choices });
  const badEmail =
    draft.email === undefined && messagesAt(view, "$.buyer.email").some(({ code }) => code !== "missing");
  const texts = consent["marketing.sms"] ?? false;

  return (
    <Section title="Contact">
      <div className="grid grid-cols-2 gap-3">
        <Field label="Email" error={badEmail && "Enter a valid email address."} className="col-span-2 sm:col-span-1">
          <Input size="lg" type="email" required autoComplete="email" maxLength={320} {...bind("email")} />
        </Field>
        <Field label={texts ? "Phone" : "Phone (optional)"} className="col-span-2 sm:col-span-1">
          <Input size="lg" type="tel" required={texts} autoComplete="tel" maxLength={40} {...bind("phone_number")} />
        </Field>
        <Field label="First name">
          <Input size="lg" autoComplete="given-name" maxLength={200} {...bind("first_name")} />
        </Field>
        <Field label="Last name">
          <Input size="lg" autoComplete="family-name" maxLength={200} {...bind("last_name")} />
        </Field>
      </div>
      <div className="space-y-2.5 [&_label]:font-normal">
        <Checkbox
          label="Send me news and offers"
          checked={consent["marketing.email"] ?? consent.marketing ?? false}
          onChange={({ target: { checked } }) =>
            choose({ marketing: checked, "marketing.email": checked, "marketing.sms": texts })
          }
        />
        <details>
          <summary className="w-fit rounded py-0.5 text-muted hover:text-fg">More privacy choices</summary>
          <div className="mt-2.5 space-y-2.5">
            {[["marketing.sms", "Text me about offers"] as const, ...PRIVACY_CHOICES].map(([purpose, label]) => (
              <Checkbox
                key={purpose}
                label={label}
                checked={consent[purpose] ?? false}
                onChange={({ target }) => choose({ [purpose]: target.checked })}
              />
            ))}
          </div>
        </details>
      </div>
    </Section>
  );
}
