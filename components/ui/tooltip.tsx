"use client";

import { Tooltip as Primitive } from "radix-ui";
import type { ReactElement, ReactNode } from "react";

export function Tooltip({ content, children }: { content: ReactNode; children: ReactElement }): ReactNode {
  return (
    <Primitive.Root disableHoverableContent>
      <Primitive.Trigger
        asChild
        // A dialog that hands the focus back after a click should not pop a tooltip.
        onFocus={(event) => event.currentTarget.matches(":focus-visible") || event.preventDefault()}
      >
        {children}
      </Primitive.Trigger>
      <Primitive.Portal container={typeof document === "undefined" ? undefined : document.querySelector("main")}>
        <Primitive.Content
          sideOffset={6}
          collisionPadding={8}
          className="z-60 max-w-72 rounded-md bg-fg px-2 py-1 text-xs text-surface shadow-float"
        >
          {content}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
