import type { Metadata } from "next";
import type { ReactNode } from "react";
import { loadShop } from "@/components/store/data/load";

export async function generateMetadata(): Promise<Metadata> {
  const { name } = await loadShop();
  return { title: { absolute: name, template: `%s · ${name.replaceAll("%s", "% s")}` } };
}

export default function StoreLayout({ children }: { children: ReactNode }): ReactNode {
  return children;
}
