import { compileSqlite, install } from "./install.mjs";
import { pages } from "./pages.mjs";
import { prismaClients, server } from "./server.mjs";

/** The quick steps, after which dist/cli.js can read its flags. */
export async function buildServer() {
  await install();
  await prismaClients.ensure();
  await server.ensure();
}

/** The slow steps, side by side. */
export async function buildRest() {
  await Promise.all([compileSqlite(), pages.ensure()]);
}

export async function buildAll() {
  await buildServer();
  await buildRest();
}
