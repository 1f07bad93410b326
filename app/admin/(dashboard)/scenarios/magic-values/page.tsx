import type { Metadata } from "next";
import type { ReactNode } from "react";
import { MagicValues } from "@/components/admin/scenarios/magic-values";
import { ScenariosHeader } from "@/components/admin/scenarios/scenarios-header";

export const metadata: Metadata = { title: "Magic values" };

export default function MagicValuesPage(): ReactNode {
  return (
    <>
      <ScenariosHeader description="Inputs that bring about an outcome by themselves, with nothing armed." />
      <MagicValues />
    </>
  );
}
