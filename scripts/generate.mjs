// Generates one Prisma client per database from the one schema.
import { execFile } from "node:child_process";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const root = fileURLToPath(new URL("..", import.meta.url));
const generated = join(root, "lib/db/generated");
const prisma = createRequire(import.meta.url).resolve("prisma/build/index.js");
const providers = { sqlite: "sqlite", postgres: "postgresql" };

const env = {
  ...process.env,
  CHECKPOINT_DISABLE: "1",
  // Generating never runs the schema engine, but Prisma downloads it unless this names an existing file.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

const source = await readFile(join(root, "prisma/schema.prisma"), "utf8");
await mkdir(generated, { recursive: true });

async function generate([name, provider]) {
  const schema = join(generated, `${name}.prisma`);
  await writeFile(
    schema,
    source
      .replace(/(datasource \w+ \{\s*provider\s*=\s*)"\w+"/, `$1"${provider}"`)
      .replace(/output\s*=\s*".*"/, `output = "./${name}"`),
  );
  await promisify(execFile)(process.execPath, [prisma, "generate", "--schema", schema], { cwd: root, env });
}

try {
  await Promise.all(Object.entries(providers).map(generate));
} catch (error) {
  console.error(error.stderr || error.message);
  process.exitCode = 1;
}
