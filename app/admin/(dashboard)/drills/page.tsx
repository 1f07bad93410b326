import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Drills } from "@/components/admin/drills/drills";

export const metadata: Metadata = { title: "Drills" };

export default function DrillsPage(): ReactNode {
  return <Drills />;
}
