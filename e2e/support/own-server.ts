import { spawn } from "node:child_process";
import { once } from "node:events";
import { test as base } from "./fixtures";

/** For a test that needs other flags than the shared server's. `ownServer` gives the new server's URL. */
export const test = base.extend<{ ownServer: (...flags: string[]) => Promise<string> }>({
  ownServer: async ({ page }, provide, { outputDir }) => {
    const stops: (() => void)[] = [];
    await provide(async (...flags) => {
      const args = ["dist/cli.js", "--offline", "--port", "0", "--db", ":memory:", "--data-dir", outputDir, ...flags];
      const server = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
      stops.push(() => server.kill());
      return /https?:\/\/localhost:\d+/.exec(String(await once(server.stdout, "data")))?.[0] ?? "";
    });
    // A page that outlived its server would log the lost connection as an error.
    await page.close();
    for (const stop of stops) stop();
  },
});
