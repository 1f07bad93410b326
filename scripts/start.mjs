// Brings the build up to date, then runs the command line in this process, which hands it the flags and signals.
import { buildRest, buildServer } from "./lib/build.mjs";
import { compileSqlite, sqliteLoads } from "./lib/install.mjs";
import { pages } from "./lib/pages.mjs";
import { main, run, stopWithParent } from "./lib/run.mjs";

/** Ends here on a bad flag, `--help` or `--version`, instead of after a long build. */
async function checkFlags() {
  const args = ["dist/cli.js", "--check-flags", ...process.argv.slice(2)];
  const { code, stdout, stderr } = await run(process.execPath, args, { capture: true });
  if (code === 0 && stdout === "") return;
  process.stdout.write(stdout);
  process.stderr.write(stderr);
  process.exit(code);
}

stopWithParent();
await main(async () => {
  await buildServer();
  // Drills need no pages.
  if (process.argv[2] === "drill") return compileSqlite();
  if (pages.isFresh() && sqliteLoads()) return;
  await checkFlags();
  await buildRest();
});
await import("../dist/cli.js");
