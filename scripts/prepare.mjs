// Builds all that the package ships. npm runs this before `npm pack` and when it installs from a git URL.
import { buildServer } from "./lib/build.mjs";
import { notices } from "./lib/notices.mjs";
import { pages } from "./lib/pages.mjs";
import { main } from "./lib/run.mjs";
import { types } from "./lib/types.mjs";

await main(async () => {
  await buildServer();
  await pages.ensure();
  await notices.ensure();
  await types.ensure();
});
