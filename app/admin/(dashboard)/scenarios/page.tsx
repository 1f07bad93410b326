import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Gallery } from "@/components/admin/scenarios/gallery";
import { DisarmAll } from "@/components/admin/scenarios/history";
import { ScenariosHeader } from "@/components/admin/scenarios/scenarios-header";

export const metadata: Metadata = { title: "Scenarios" };

export default function ScenariosPage(): ReactNode {
  return (
    <>
      <ScenariosHeader
        description="Make the store fail on demand. An armed scenario fires on the next call that it fits."
        actions={<DisarmAll />}
      />
      <Gallery />
    </>
  );
}
