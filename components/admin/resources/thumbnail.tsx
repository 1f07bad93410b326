"use client";

import clsx from "clsx";
import type { ReactNode } from "react";
import { useAddress } from "../data/paths";

export function Thumbnail({ image, className }: { image: string | undefined; className: string }): ReactNode {
  const { basePath } = useAddress();
  const source = image ?? "/products/placeholder.svg";
  return (
    <img
      alt=""
      loading="lazy"
      src={source.startsWith("/") ? basePath + source : source}
      className={clsx("shrink-0 rounded-md border bg-subtle object-cover", className)}
    />
  );
}
