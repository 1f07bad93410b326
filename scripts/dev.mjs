// Next.js reloads the pages; tsx restarts the server when a file that it imports changes.
import { compileSqlite, install } from "./lib/install.mjs";
import { main, run, stopWithParent } from "./lib/run.mjs";
import { prismaClients } from "./lib/server.mjs";

stopWithParent();
await main(async () => {
  await install();
  await Promise.all([prismaClients.ensure(), compileSqlite()]);
  const watch = ["node_modules/tsx/dist/cli.mjs", "watch", "--clear-screen=false", "--exclude", ".next/**"];
  const { code } = await run(process.execPath, [...watch, "lib/server/cli.ts", "--dev", ...process.argv.slice(2)]);
  process.exitCode = code;
});
