import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const inRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "@": inRoot("."),
      "ucp-sandbox/client": inRoot("lib/control/client.ts"),
      "ucp-sandbox": inRoot("lib/index.ts"),
    },
  },
  test: {
    include: ["{bench,components,examples,lib,test}/**/*.test.ts"],
    // The default leaves one core idle, which is half of a small CI machine.
    maxWorkers: "100%",
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
