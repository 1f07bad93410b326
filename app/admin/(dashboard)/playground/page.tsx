import type { ReactNode } from "react";
import { Playground } from "@/components/admin/playground/playground";
import { PageHeader } from "@/components/admin/shell/page-header";

export const metadata = { title: "Playground" };

export default function PlaygroundPage(): ReactNode {
  return (
    <div className="flex flex-col lg:-mb-11 lg:h-[calc(100dvh-5.5rem)] lg:min-h-160">
      <PageHeader
        title="Playground"
        description="A scripted agent shops here with real protocol calls, next to what the buyer sees."
      />
      <Playground />
    </div>
  );
}
