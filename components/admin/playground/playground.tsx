"use client";

import { Tags } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState, Loaded } from "@/components/ui/states";
import { ControlError, type Reply, type SandboxClient } from "@/lib/control/client";
import { DIALECTS } from "@/lib/ucp/releases/dialects";
import { VERSIONS } from "@/lib/ucp/releases/versions";
import { useControl, useSandbox } from "../data/control";
import { AdminLink, useAddress } from "../data/paths";
import { useLive } from "../data/queries";
import { useUrlState } from "../data/use-url-state";
import { AccessNotice } from "./access-notice";
import type { Setup } from "./agent/knowledge";
import { DEFAULT_TOKEN, TOKENS } from "./agent/wallet";
import { Run } from "./run";
import { CHOICE_NAMES, SetupBar } from "./setup-bar";

/** The item in the link, or else the catalog's first. Null for an empty catalog. */
async function itemToBuy({ items }: SandboxClient, id: string | undefined): Promise<Reply<"GET /items/{id}"> | null> {
  try {
    if (id) return await items.get(id);
  } catch (error) {
    if (!(error instanceof ControlError && error.status === 404)) throw error;
  }
  return (await items.list({ limit: 1 })).data[0] ?? null;
}

export function Playground(): ReactNode {
  const control = useControl();
  const { basePath } = useAddress();
  const { data: sandbox } = useSandbox();
  const [choices, choose] = useUrlState(...CHOICE_NAMES);
  const query = useLive(["items", "playground", choices.item], ["catalog"], () => itemToBuy(control, choices.item), {
    keepPrevious: true,
  });

  return (
    <Loaded query={sandbox ? query : { ...query, data: undefined }}>
      {(item) => {
        if (!item || !sandbox) {
          return (
            <EmptyState icon={Tags} title="There is nothing to buy">
              Add a product to the{" "}
              <AdminLink to="/catalog" className="link">
                catalog
              </AdminLink>
              .
            </EmptyState>
          );
        }
        const release = VERSIONS.find((version) => version === choices.release) ?? sandbox.settings.release;
        const setup: Setup = {
          release,
          transport: choices.transport === "mcp" ? "mcp" : "rest",
          embedded: choices.view === "host" && DIALECTS[release].embeds,
          item,
          token: TOKENS.find(({ value }) => value === choices.token)?.value ?? DEFAULT_TOKEN,
          base: window.location.origin + basePath,
        };
        return (
          <>
            <SetupBar setup={setup} onChange={choose} />
            <AccessNotice settings={sandbox.settings} release={release} />
            {/* Only the token can change in mid-run. A reset of the sandbox ends the run too. */}
            <Run
              key={[release, setup.transport, setup.embedded, item.id, sandbox.created_at].join(" ")}
              setup={setup}
            />
          </>
        );
      }}
    </Loaded>
  );
}
