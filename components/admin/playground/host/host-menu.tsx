"use client";

import { SlidersHorizontal } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Menu, MenuItem, MenuLabel, MenuSeparator } from "@/components/ui/menu";

export interface HostOptions {
  /** The delegations that the host does not ask for. */
  declined: string[];
  upgrade: boolean;
}

interface HostMenuProps {
  offered: string[];
  options: HostOptions;
  onChange(options: HostOptions): void;
}

export function HostMenu({ offered, options, onChange }: HostMenuProps): ReactNode {
  const { declined, upgrade } = options;
  const toggled = (name: string): string[] =>
    declined.includes(name) ? declined.filter((other) => other !== name) : [...declined, name];
  return (
    <Menu
      trigger={
        <Button size="sm" icon={SlidersHorizontal}>
          Host
        </Button>
      }
    >
      {offered.length > 0 && (
        <>
          <MenuLabel>Delegated to the host</MenuLabel>
          {offered.map((name) => (
            <MenuItem
              key={name}
              role="menuitemcheckbox"
              checked={!declined.includes(name)}
              onSelect={() => onChange({ upgrade, declined: toggled(name) })}
            >
              {name}
            </MenuItem>
          ))}
          <MenuSeparator />
        </>
      )}
      <MenuItem role="menuitemcheckbox" checked={upgrade} onSelect={() => onChange({ declined, upgrade: !upgrade })}>
        Upgrade to a MessageChannel
      </MenuItem>
    </Menu>
  );
}
