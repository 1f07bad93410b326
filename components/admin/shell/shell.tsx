import type { ReactNode } from "react";
import { ArmedStrip } from "./armed-strip";
import { Clock } from "./clock";
import { CommandMenu } from "./command-menu";
import { ConnectionStatus } from "./connection-status";
import { Navigation } from "./navigation";
import { PhoneMenu } from "./phone-menu";
import { SandboxGate } from "./sandbox-gate";
import { SandboxSwitcher } from "./sandbox-switcher";
import { Shortcuts } from "./shortcuts";
import { ThemeMenu } from "./theme-menu";

export function Shell({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="min-h-dvh text-ui lg:pl-56">
      <aside
        aria-label="Sidebar"
        className="fixed inset-y-0 left-0 z-40 flex w-56 flex-col border-r bg-surface max-lg:hidden"
      >
        <a
          href="#content"
          className="absolute top-2 left-2 z-10 rounded-md bg-accent-solid px-3 py-1.5 text-white not-focus:sr-only"
        >
          Skip to content
        </a>
        <div className="flex h-12 shrink-0 items-center border-b px-2">
          <SandboxSwitcher />
        </div>
        <div className="flex-1 space-y-3 overflow-y-auto p-2.5">
          <CommandMenu />
          <Navigation />
        </div>
        <div className="flex items-center gap-1 border-t p-2">
          <p className="mr-auto pl-2.5 text-xs font-medium text-muted">UCP Sandbox</p>
          <Shortcuts />
          <ThemeMenu />
        </div>
      </aside>
      <header
        aria-label="Sandbox status"
        className="sticky top-0 z-30 flex flex-wrap items-center border-b bg-surface lg:h-12 lg:flex-nowrap"
      >
        <div className="flex h-12 min-w-0 flex-1 items-center gap-1 pl-2 lg:hidden">
          <PhoneMenu />
          <SandboxSwitcher />
        </div>
        <ArmedStrip />
        <div className="flex shrink-0 items-center gap-2 px-3 lg:gap-3 lg:pr-6">
          <Clock />
          <ConnectionStatus />
        </div>
      </header>
      <main
        aria-label="Dashboard"
        id="content"
        tabIndex={-1}
        className="mx-auto max-w-400 scroll-mt-24 px-4 pt-5 pb-16 outline-none lg:px-6"
      >
        <SandboxGate>{children}</SandboxGate>
      </main>
    </div>
  );
}
