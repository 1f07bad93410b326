import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { builtInCatalog } from "@/lib/catalog/built-in";
import { importCatalog, type Imported } from "@/lib/catalog/import";
import { ImportError, type Problem } from "@/lib/catalog/import/problems";

type Options = Parameters<typeof importCatalog>[2];

export function fixturePath(name: string): string {
  return fileURLToPath(new URL(`../fixtures/catalog/${name}`, import.meta.url));
}

export function fixture(name: string): string {
  return readFileSync(fixturePath(name), "utf8");
}

/** Imports a file into the built-in store. */
export function importFile(content: string | Uint8Array, options?: Options): Imported {
  return importCatalog(
    { bytes: typeof content === "string" ? Buffer.from(content) : content },
    builtInCatalog,
    options,
  );
}

/** The problems of a file that must be refused. */
export function problemsOf(content: string | Uint8Array, options?: Options): Problem[] {
  try {
    importFile(content, options);
  } catch (error) {
    if (error instanceof ImportError) return error.problems;
    throw error;
  }
  throw new Error("The file was accepted.");
}
