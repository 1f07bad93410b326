import { KeyRound } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";

export const metadata: Metadata = { title: "Sign in · UCP Sandbox" };

interface Props {
  searchParams: Promise<{ next?: string; failed?: string }>;
}

/** The launcher receives this form and sets the session cookie. */
export default async function LoginPage({ searchParams }: Props): Promise<ReactNode> {
  const { next = "/admin", failed } = await searchParams;
  return (
    <main className="mx-auto max-w-sm px-4 pt-[16vh] pb-8">
      <form method="post" action="/admin/login" className="space-y-5 rounded-xl border bg-surface p-6 shadow-card">
        <span className="grid size-10 place-items-center rounded-lg bg-accent-soft text-accent">
          <KeyRound aria-hidden className="size-5" />
        </span>
        <div>
          <h1 className="text-lg font-semibold">Sign in to the dashboard</h1>
          <p className="mt-1 text-ui text-muted">
            Use the token that the server printed when it started, or the value of{" "}
            <code className="whitespace-nowrap">--admin-token</code>.
          </p>
        </div>
        <input type="hidden" name="next" value={next} />
        <Field label="Admin token" error={failed && "That is not this server's admin token."}>
          <Input name="token" type="password" size="lg" autoComplete="current-password" required autoFocus />
        </Field>
        <Button type="submit" variant="primary" size="lg" className="w-full">
          Sign in
        </Button>
      </form>
    </main>
  );
}
