import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/lib/browser.mjs";

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    screenshot: "only-on-failure",
    // Drawing animations without a GPU costs more than the tests do.
    reducedMotion: "reduce",
    launchOptions: {
      executablePath: findBrowser(),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost, EXCLUDE *.localhost",
      ],
    },
  },
  // Set E2E_URL to test a server that is already running. Otherwise Playwright sets it from the named group.
  webServer: process.env.E2E_URL
    ? undefined
    : {
        command: "node scripts/start.mjs --offline --port 0 --db :memory:",
        wait: { stdout: /(?<e2e_url>http:\/\/(127\.0\.0\.1|localhost):\d+)/ },
        timeout: 600_000,
        gracefulShutdown: { signal: "SIGTERM", timeout: 5000 },
      },
});
