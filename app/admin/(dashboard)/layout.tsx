import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SandboxProvider } from "@/components/admin/data/provider";
import { Shell } from "@/components/admin/shell/shell";
import { getPageContext } from "@/lib/http/page-context";

export async function generateMetadata(): Promise<Metadata> {
  const { sandbox } = await getPageContext();
  return { title: { default: `${sandbox} · UCP Sandbox`, template: `%s · ${sandbox} · UCP Sandbox` } };
}

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { sandbox, basePath } = await getPageContext();
  return (
    <SandboxProvider name={sandbox} basePath={basePath}>
      <Shell>{children}</Shell>
    </SandboxProvider>
  );
}
