"use client";

import type { ReactNode } from "react";
import { Field, Input } from "@/components/ui/field";
import { useAddress } from "../data/paths";
import { DurationField, secondsIn } from "../forms/duration-field";
import { numberIn } from "../forms/values";
import { SettingsCard } from "./settings-card";

export function LimitSettings(): ReactNode {
  return (
    <SettingsCard
      title="Lifetimes and rate limit"
      description="Lifetimes apply to new carts and checkouts, by the sandbox's clock."
      names={["cart_ttl_seconds", "checkout_ttl_seconds", "rate_limit"]}
      read={(form) => {
        const requests = numberIn(form, "requests");
        return {
          cart_ttl_seconds: secondsIn(form, "cart"),
          checkout_ttl_seconds: secondsIn(form, "checkout"),
          rate_limit: requests ? { requests, window_seconds: secondsIn(form, "window") ?? 60 } : null,
        };
      }}
    >
      {({ cart_ttl_seconds, checkout_ttl_seconds, rate_limit }) => (
        <>
          <DurationField label="Cart lifetime" name="cart" initial={cart_ttl_seconds} />
          <DurationField label="Checkout lifetime" name="checkout" initial={checkout_ttl_seconds} />
          <Field label="Requests per window" hint="Any more get 429 with Retry-After.">
            <Input type="number" name="requests" min={1} placeholder="No limit" defaultValue={rate_limit?.requests} />
          </Field>
          <DurationField label="Rate window" name="window" initial={rate_limit?.window_seconds ?? 60} />
        </>
      )}
    </SettingsCard>
  );
}

export function RetentionSettings(): ReactNode {
  const permanent = useAddress().name === "default";
  return (
    <SettingsCard
      title="Retention"
      description="How much the sandbox keeps. These go by real time."
      names={["journal_limit", "retention_seconds", "idle_ttl_seconds"]}
      read={(form) => ({
        journal_limit: numberIn(form, "journal"),
        retention_seconds: secondsIn(form, "retention"),
        idle_ttl_seconds: secondsIn(form, "idle") ?? null,
      })}
    >
      {({ journal_limit, retention_seconds, idle_ttl_seconds }) => (
        <>
          <Field label="Requests kept" hint="The oldest make way for new ones.">
            <Input type="number" name="journal" required min={1} defaultValue={journal_limit} />
          </Field>
          <DurationField
            label="Keep finished carts, checkouts and orders for"
            name="retention"
            initial={retention_seconds}
          />
          {!permanent && (
            <DurationField
              label="Delete the sandbox when unused for"
              name="idle"
              blank="Never"
              initial={idle_ttl_seconds}
            />
          )}
        </>
      )}
    </SettingsCard>
  );
}
