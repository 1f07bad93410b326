import { Compass } from "lucide-react";
import type { ReactNode } from "react";
import { AdminLink } from "@/components/admin/data/paths";
import { PageHeader } from "@/components/admin/shell/page-header";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/states";

export default function DashboardNotFound(): ReactNode {
  return (
    <>
      <PageHeader title="Page not found" />
      <Card flush>
        <EmptyState icon={Compass} title="The dashboard has no page at this address">
          <AdminLink to="" className="link">
            Go to the overview
          </AdminLink>
        </EmptyState>
      </Card>
    </>
  );
}
