"use client";

import type { ReactNode } from "react";
import { Loaded } from "@/components/ui/states";
import { server } from "../data/control";
import { useLive } from "../data/queries";
import { useUrlState } from "../data/use-url-state";
import { FilterSelect } from "../lists/filter-select";
import { NoMatches } from "../lists/no-matches";
import { SearchInput } from "../lists/search-input";
import { ScenarioCard } from "./scenario-card";
import { ScenarioForm, type ScenarioType } from "./scenario-form";

const GROUPS: Record<ScenarioType["group"], { title: string; note: string }> = {
  goods: { title: "Goods", note: "These change the store's real stock and prices." },
  lifetime: { title: "Lifetime", note: "Things run out just before the call." },
  checkout: { title: "Checkout", note: "Payments and addresses that go wrong." },
  protocol: { title: "Protocol", note: "The request is refused before it has any effect." },
  network: { title: "Network", note: "Slow, cut and garbled connections." },
  misbehaving: { title: "Misbehaving store", note: "Replies that an honest store would not give." },
  webhooks: { title: "Webhooks", note: "Order events that arrive badly." },
  custom: { title: "Your own", note: "Any message, in an otherwise normal reply." },
};

export function Gallery(): ReactNode {
  const [{ q = "", group, arm }, setUrl] = useUrlState("q", "group", "arm");
  const query = useLive(["scenario-types"], [], async () => (await server.call("GET /api/scenarios")).data);
  const chosen = query.data?.find(({ type }) => type === arm);
  const matches = (scenario: ScenarioType): boolean =>
    (!group || scenario.group === group) &&
    `${scenario.type} ${scenario.title} ${scenario.description}`.toLowerCase().includes(q.trim().toLowerCase());

  return (
    <>
      <div className="flex flex-wrap gap-2">
        <SearchInput
          label="Search scenarios"
          placeholder="Stock, 429, timeout…"
          value={q}
          onChange={(q) => setUrl({ q })}
        />
        <FilterSelect
          label="Group"
          any="All groups"
          options={Object.keys(GROUPS)}
          format={(name) => GROUPS[name as keyof typeof GROUPS]?.title ?? name}
          value={group}
          onChange={(group) => setUrl({ group })}
        />
      </div>
      <Loaded query={query}>
        {(types) => {
          const shown = types.filter(matches);
          if (shown.length === 0) return <NoMatches noun="scenarios" onClear={() => setUrl({ q: "", group: "" })} />;
          return Object.entries(GROUPS).map(([name, { title, note }]) => {
            const members = shown.filter((scenario) => scenario.group === name);
            return (
              members.length > 0 && (
                <section key={name} className="mt-6">
                  <div className="mb-2.5 flex flex-wrap items-baseline gap-x-3">
                    <h2 className="text-sm font-semibold">{title}</h2>
                    <p className="text-xs text-muted">{note}</p>
                  </div>
                  <div className="grid grid-cols-[repeat(auto-fill,minmax(17rem,1fr))] gap-3">
                    {members.map((scenario) => (
                      <ScenarioCard
                        key={scenario.type}
                        scenario={scenario}
                        onConfigure={() => setUrl({ arm: scenario.type })}
                      />
                    ))}
                  </div>
                </section>
              )
            );
          });
        }}
      </Loaded>
      {chosen && <ScenarioForm scenario={chosen} onClose={() => setUrl({ arm: "" })} />}
    </>
  );
}
