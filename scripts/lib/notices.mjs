import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pageImports } from "./pages.mjs";
import { inRoot } from "./run.mjs";
import { serverOptions } from "./server.mjs";
import { filesUnder, step } from "./step.mjs";

const OUTPUT = "dist/THIRD-PARTY-NOTICES.txt";
// Next.js keeps its own dependencies under dist/compiled.
const PACKAGE_FOLDER = /^.*(node_modules|next\/dist\/compiled)\/(@[^/]+\/)?[^/]+(?=\/)/;

function noticeOf(folder) {
  const names = readdirSync(inRoot(folder));
  const read = (name) => readFileSync(inRoot(folder, name), "utf8").trim();
  const { version = "", license } = names.includes("package.json") ? JSON.parse(read("package.json")) : {};
  const texts = names.filter((name) => /^(licen[cs]e|notice|copying)/i.test(name)).map(read);
  const heading = `${folder.replace(/^.*node_modules\//, "")} ${version}`.trim();
  return license || texts.length ? [`== ${heading}${license ? ` (${license})` : ""}`, ...texts].join("\n\n") : [];
}

/** The licences of every package with code in dist/. */
export const notices = step({
  name: "notices",
  label: "Collecting licence notices",
  inputs: ["app", "components", "lib"],
  outputs: [OUTPUT],
  async build() {
    const { build } = await import("esbuild");
    const { metafile } = await build({ ...serverOptions, write: false, metafile: true });
    const files = [
      ...Object.keys(metafile.inputs),
      ...(await pageImports({ external: ["next", "server-only"] })),
      ...filesUnder("dist/web/node_modules").map((file) => file.replace("dist/web/", "")),
    ];
    const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
    writeFileSync(inRoot(OUTPUT), `${[...folders].sort().flatMap(noticeOf).join("\n\n\n")}\n`);
  },
});
