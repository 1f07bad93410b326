"use client";

import clsx from "clsx";
import type { ReactNode } from "react";
import { Field, Input } from "@/components/ui/field";
import { isCardNumber, TEST_CARDS } from "@/lib/storefront/cards";
import type { Payment } from "@/lib/storefront/checkouts";

/** Digits only. The security code never leaves the page. */
export interface Card {
  number: string;
  expiry: string;
  code: string;
}

export const testCard = (number = TEST_CARDS[0]?.number ?? ""): Card => ({ number, expiry: "1249", code: "123" });

const digits = (text: string, most: number): string => text.replace(/\D/g, "").slice(0, most);

export function tenderOf({ number, expiry }: Card): Payment["tender"] & { type: "card" } {
  return {
    type: "card",
    number,
    expiry_month: Number(expiry.slice(0, 2)),
    expiry_year: 2000 + Number(expiry.slice(2)),
  };
}

export function faultsIn(card: Card): Partial<Card> {
  const { expiry_month, expiry_year } = tenderOf(card);
  const dated = card.expiry.length === 4 && expiry_month >= 1 && expiry_month <= 12;
  return {
    ...(!isCardNumber(card.number) && { number: "That is not a valid card number." }),
    ...(!(dated && new Date(expiry_year, expiry_month) > new Date()) && { expiry: "Enter a date in the future." }),
    ...(card.code.length < 3 && { code: "Enter 3 or 4 digits." }),
  };
}

interface CardFieldsProps {
  card: Card;
  faults: Partial<Card>;
  onChange(card: Card): void;
}

/** The inputs have no names and no autofill, so that a browser neither submits nor offers a real card. */
export function CardFields({ card, faults, onChange }: CardFieldsProps): ReactNode {
  const input = { size: "lg", inputMode: "numeric", autoComplete: "off", className: "tabular-nums" } as const;
  return (
    <div className="space-y-4 rounded-xl border border-line-strong bg-subtle p-4">
      <div role="group" aria-label="Test cards" className="flex flex-wrap items-center gap-2">
        <span className="mr-1 text-muted max-sm:w-full">Test cards</span>
        {TEST_CARDS.map(({ number, label }) => (
          <button
            key={number}
            type="button"
            aria-pressed={card.number === number}
            onClick={() => onChange(testCard(number))}
            className={clsx(
              "h-8 rounded-full border px-3 font-medium",
              card.number === number ? "border-fg bg-fg text-canvas" : "border-line-strong bg-surface hover:border-fg",
            )}
          >
            {label}
          </button>
        ))}
      </div>
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
        <Field label="Card number" error={faults.number} className="col-span-2">
          <Input
            {...input}
            value={card.number.replace(/(.{4})(?=.)/g, "$1 ")}
            onChange={({ target }) => onChange({ ...card, number: digits(target.value, 19) })}
          />
        </Field>
        <Field label="Expiry" error={faults.expiry}>
          <Input
            {...input}
            placeholder="MM / YY"
            value={card.expiry.replace(/^(..)(?=.)/, "$1 / ")}
            onChange={({ target }) => onChange({ ...card, expiry: digits(target.value, 4) })}
          />
        </Field>
        <Field label="Security code" error={faults.code}>
          <Input
            {...input}
            value={card.code}
            onChange={({ target }) => onChange({ ...card, code: digits(target.value, 4) })}
          />
        </Field>
      </div>
      <p className="text-xs text-muted">No money moves here. Never enter a real card.</p>
    </div>
  );
}
