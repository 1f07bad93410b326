import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Missing } from "@/components/store/shell/outcome";
import { StoreShell } from "@/components/store/shell/store-shell";

export const metadata: Metadata = { title: "Not found" };

export default function NotFound(): ReactNode {
  return (
    <StoreShell>
      <Missing what="page" />
    </StoreShell>
  );
}
