import type { ReactNode } from "react";
import { Notice } from "@/components/ui/states";
import type { Settings } from "@/lib/control/client";
import { AdminLink } from "../data/paths";

const PROOFS = {
  api_key: "an API key",
  oauth: "an OAuth token",
  signature: "signed requests",
  mtls: "a client certificate",
};

function demandOf(
  { auth, auth_operations, identity_scopes, trusted_profiles }: Settings,
  profilePath: string,
): string | undefined {
  if (auth !== "open" && auth_operations.length > 0) return `This sandbox asks agents for ${PROOFS[auth]}`;
  if (identity_scopes.length > 0) return "This sandbox asks agents for a linked buyer's token";
  const trusted = trusted_profiles?.some((url) => url.endsWith(profilePath)) ?? true;
  return trusted ? undefined : "This sandbox serves only its trusted profiles";
}

/** Warns before a run that the sandbox's settings will turn the agent away. */
export function AccessNotice({ settings, release }: { settings: Settings; release: string }): ReactNode {
  const demand = demandOf(settings, `/agents/${release}/full.json`);
  return (
    demand && (
      <Notice tone="warning" title={demand} className="mb-4">
        The built-in agent has no credentials, so the store will refuse its calls. Run it to see the refusal, or open up
        the store in{" "}
        <AdminLink to="/settings" className="link">
          Settings
        </AdminLink>
        .
      </Notice>
    )
  );
}
