import { existsSync } from "node:fs";
import { cp, rename, rm } from "node:fs/promises";
import { check, inRoot, root } from "./run.mjs";
import { filesUnder, step } from "./step.mjs";

/** Every file that the pages import, found without building them. */
export async function pageImports(options) {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: filesUnder("app").filter((file) => /(?<!\.test)\.tsx?$/.test(file)),
    outdir: "dist",
    bundle: true,
    write: false,
    metafile: true,
    platform: "node",
    format: "esm",
    conditions: ["style"],
    loader: { ".woff2": "empty", ".svg": "empty", ".png": "empty" },
    logLevel: "silent",
    ...options,
  });
  return Object.keys(metafile.inputs);
}

/** dist/web is a standalone Next.js build: it carries the few files of Next.js and React that it runs on. */
export const pages = step({
  name: "pages",
  label: "Building the storefront and dashboard",
  inputs: ["app", "components", "public", "next.config.mjs", "postcss.config.mjs"],
  outputs: ["dist/web"],
  findImports: async () => (await pageImports({ packages: "external" })).filter((file) => file.startsWith("lib/")),
  async build() {
    await check(process.execPath, ["node_modules/next/dist/bin/next", "build"], { env: { NODE_ENV: "production" } });
    const standalone = inRoot(".next/standalone");
    await cp(inRoot(".next/static"), `${standalone}/.next/static`, { recursive: true });
    if (existsSync(inRoot("public"))) await cp(inRoot("public"), `${standalone}/public`, { recursive: true });
    await rm(`${standalone}/server.js`);
    await rm(inRoot("dist/web"), { recursive: true, force: true });
    await rename(standalone, inRoot("dist/web"));
  },
});
