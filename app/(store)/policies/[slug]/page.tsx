import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { StorePageProps } from "@/components/store/data/load";
import { PolicyText } from "@/components/store/shell/policy-text";
import { StoreShell } from "@/components/store/shell/store-shell";
import { POLICIES } from "@/lib/shop/urls";

async function policyOf({ params }: StorePageProps<"slug">): Promise<(typeof POLICIES)[number] | undefined> {
  const { slug } = await params;
  return POLICIES.find((policy) => policy.slug === slug);
}

export async function generateMetadata(props: StorePageProps<"slug">): Promise<Metadata> {
  return { title: (await policyOf(props))?.title ?? "Not found" };
}

export default async function PolicyPage(props: StorePageProps<"slug">): Promise<ReactNode> {
  const { slug, title } = (await policyOf(props)) ?? notFound();
  return (
    <StoreShell>
      <article className="mx-auto w-full max-w-2xl px-4 py-10 sm:px-6">
        <h1 className="mb-8 text-3xl font-semibold tracking-tight">{title}</h1>
        <PolicyText slug={slug} />
      </article>
    </StoreShell>
  );
}
