import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { inRoot, say } from "./run.mjs";

const SHARED_INPUTS = ["package.json", "package-lock.json", "tsconfig.json", "scripts/lib"];

export function filesUnder(path) {
  const stats = statSync(inRoot(path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(inRoot(path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

function hashOf(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(filesUnder)) {
    if (!/\.test\.tsx?$/.test(file)) hash.update(`${file}\0`).update(readFileSync(inRoot(file)));
  }
  return hash.digest("hex");
}

/**
 * A build step that runs only when the contents of its inputs have changed, or an output is gone.
 * `findImports` names further inputs. It may be slow: its answer is kept until one of the inputs changes.
 */
export function step({ name, label, inputs, outputs, findImports = () => [], build }) {
  const stamp = inRoot("dist/.stamps", name);
  const hashWith = (imports) => hashOf([...SHARED_INPUTS, ...inputs, ...imports]);

  function isFresh() {
    if (![stamp, ...outputs.map((output) => inRoot(output))].every(existsSync)) return false;
    const [hash, ...imports] = readFileSync(stamp, "utf8").split("\n");
    return hash === hashWith(imports);
  }

  async function ensure() {
    if (isFresh()) return;
    say(`${label}...`);
    rmSync(stamp, { force: true });
    const imports = await findImports();
    // Hashed first, so that an edit during the build leaves the step stale.
    const hash = hashWith(imports);
    await build();
    mkdirSync(dirname(stamp), { recursive: true });
    writeFileSync(stamp, [hash, ...imports].join("\n"));
  }

  return { isFresh, ensure };
}
