// Runs every test. To run a few, call `npx vitest run FILE` or `npx playwright test FILE`.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildAll } from "./lib/build.mjs";
import { install } from "./lib/install.mjs";
import { inRoot, main, run, say } from "./lib/run.mjs";

const PLAYWRIGHT = "node_modules/@playwright/test/cli.js";
const NO_BROWSER = `The browser tests need Chromium or Chrome, and none could be found or downloaded. Do one of these:
  sudo apt-get install chromium             (Debian)
  brew install --cask google-chrome         (macOS)
  CHROME_PATH=/path/to/chrome npm test      (a browser that you already have)`;

const reports = mkdtempSync(join(tmpdir(), "ucp-sandbox-reports-"));
process.on("exit", () => rmSync(reports, { recursive: true, force: true }));

/** A runner that fails outside any test, or leaves no report, counts as one failure. */
function tally(code, file, read) {
  const counts = existsSync(file) ? read(JSON.parse(readFileSync(file, "utf8"))) : {};
  return { passed: 0, skipped: 0, ...counts, failed: counts.failed || (code === 0 ? 0 : 1) };
}

async function vitest() {
  const file = join(reports, "vitest.json");
  const args = ["run", "--reporter=default", "--reporter=json", `--outputFile.json=${file}`];
  const { code } = await run(process.execPath, ["node_modules/vitest/vitest.mjs", ...args]);
  return tally(code, file, (report) => ({
    passed: report.numPassedTests,
    failed: report.numFailedTests,
    skipped: report.numPendingTests,
  }));
}

async function playwright() {
  const { findBrowser } = await import("./lib/browser.mjs");
  if (!findBrowser()) await run(process.execPath, [PLAYWRIGHT, "install", "--no-shell", "chromium"]);
  if (!findBrowser()) {
    say(NO_BROWSER);
    return { passed: 0, failed: 1, skipped: 0 };
  }
  const file = join(reports, "playwright.json");
  const env = { PLAYWRIGHT_JSON_OUTPUT_FILE: file };
  const { code } = await run(process.execPath, [PLAYWRIGHT, "test", "--reporter=list,json"], { env });
  return tally(code, file, ({ stats }) => ({
    passed: stats.expected,
    failed: stats.unexpected,
    skipped: stats.skipped,
  }));
}

await main(async () => {
  await buildAll();
  await install({ folder: inRoot("test/shopify-cli"), label: "Shopify's UCP client", scripts: true });
  const results = [await vitest(), await playwright()];
  const [passed, failed, skipped] = ["passed", "failed", "skipped"].map((key) => results[0][key] + results[1][key]);
  console.log(`\n${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`);
  process.exitCode = failed ? 1 : 0;
});
