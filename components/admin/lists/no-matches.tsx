import { SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/states";

export function NoMatches({ noun, onClear }: { noun: string; onClear(): void }): ReactNode {
  return (
    <EmptyState icon={SearchX} title={`No ${noun} match`} action={<Button onClick={onClear}>Clear filters</Button>} />
  );
}
