"use client";

import { Monitor, Moon, Sun } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "@/components/ui/button";
import { Menu, MenuItem } from "@/components/ui/menu";
import { useTheme } from "@/components/ui/theme";

const THEMES = {
  light: { label: "Light", icon: Sun },
  dark: { label: "Dark", icon: Moon },
  system: { label: "System", icon: Monitor },
};

export function ThemeMenu(): ReactNode {
  const { theme, setTheme } = useTheme();
  return (
    <Menu align="start" trigger={<IconButton icon={THEMES[theme].icon} label="Theme" />}>
      {(["light", "dark", "system"] as const).map((name) => (
        <MenuItem key={name} icon={THEMES[name].icon} checked={name === theme} onSelect={() => setTheme(name)}>
          {THEMES[name].label}
        </MenuItem>
      ))}
    </Menu>
  );
}
