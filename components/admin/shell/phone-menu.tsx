"use client";

import { Menu } from "lucide-react";
import { useState, type ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Navigation } from "./navigation";
import { ThemeMenu } from "./theme-menu";

export function PhoneMenu(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog
      title="UCP Sandbox"
      size="sm"
      open={open}
      onOpenChange={setOpen}
      trigger={<IconButton icon={Menu} label="Menu" />}
    >
      <Navigation onNavigate={() => setOpen(false)} />
      <div className="mt-3 border-t pt-3">
        <ThemeMenu />
      </div>
    </Dialog>
  );
}
