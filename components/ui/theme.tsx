"use client";

import { createContext, use, useMemo, useState, type ReactNode } from "react";
import { THEME_COOKIE, type Theme } from "./theme-cookie";

interface ThemeState {
  theme: Theme;
  setTheme(theme: Theme): void;
}

const ThemeContext = createContext<ThemeState>({ theme: "system", setTheme() {} });

/** The choice lives in a cookie, so the server renders the right theme with no inline script. */
export function ThemeProvider({ initial, children }: { initial: Theme; children: ReactNode }): ReactNode {
  const [theme, remember] = useState(initial);
  const state = useMemo<ThemeState>(
    () => ({
      theme,
      setTheme(next) {
        document.cookie = `${THEME_COOKIE}=${next}; path=/; max-age=31536000; samesite=lax`;
        document.documentElement.dataset.theme = next;
        remember(next);
      },
    }),
    [theme],
  );
  return <ThemeContext value={state}>{children}</ThemeContext>;
}

export function useTheme(): ThemeState {
  return use(ThemeContext);
}
