import { buildAll } from "./lib/build.mjs";
import { main, run } from "./lib/run.mjs";

await main(async () => {
  await buildAll();
  const { code } = await run(process.execPath, ["--import", "tsx", "bench/main.ts", ...process.argv.slice(2)]);
  process.exitCode = code;
});
