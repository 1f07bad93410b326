"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { usePathname } from "next/navigation";
import { Tooltip } from "radix-ui";
import { useState, type ReactNode } from "react";
import { Toaster } from "sonner";
import { ThemeProvider, useTheme } from "./theme";
import type { Theme } from "./theme-cookie";

function createQueryClient(): QueryClient {
  // The server is usually on loopback, where the browser's idea of "offline" does not apply.
  return new QueryClient({
    defaultOptions: { queries: { networkMode: "always", retry: false }, mutations: { networkMode: "always" } },
  });
}

function Toasts(): ReactNode {
  const { theme } = useTheme();
  // The playground frames the store, and the two pages' landmarks must differ.
  const label = usePathname().includes("/admin") ? "Dashboard notifications" : "Notifications";
  return (
    <Toaster
      theme={theme}
      containerAriaLabel={label}
      position="bottom-right"
      toastOptions={{
        className: "font-sans border-line-strong! bg-surface! text-fg! shadow-float! transition-transform!",
        classNames: { description: "text-muted!", success: "[&_svg]:text-success", error: "[&_svg]:text-danger" },
      }}
    />
  );
}

/** React Query, the theme, tooltips and toasts, for every page. */
export function Providers({ theme, children }: { theme: Theme; children: ReactNode }): ReactNode {
  const [queryClient] = useState(createQueryClient);
  return (
    <QueryClientProvider client={queryClient}>
      <ThemeProvider initial={theme}>
        <Tooltip.Provider delayDuration={350}>{children}</Tooltip.Provider>
        <Toasts />
      </ThemeProvider>
    </QueryClientProvider>
  );
}
