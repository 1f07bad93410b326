import type { ReactNode } from "react";
import { Missing } from "@/components/store/shell/outcome";
import { StoreShell } from "@/components/store/shell/store-shell";

export default function NotFound(): ReactNode {
  return (
    <StoreShell>
      <Missing what="page" />
    </StoreShell>
  );
}
