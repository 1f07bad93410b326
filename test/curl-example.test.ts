import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "@/lib/server/start";

const hasTools = ["bash", "curl", "jq"].every((tool) => spawnSync(tool, ["--version"]).status === 0);

test.runIf(hasTools)("the curl example passes, and leaves no sandbox behind", async () => {
  const server = await startServer({ pages: false });
  onTestFinished(() => server.close());

  const { stdout } = await promisify(execFile)("bash", ["examples/curl/agent.sh", server.url]);

  expect(stdout.match(/^ok: /gm)).toHaveLength(5);
  expect((await server.client.listSandboxes()).total).toBe(1);
});
