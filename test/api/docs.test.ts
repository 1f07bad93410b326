import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { useServer } from "../support/server";

const server = useServer();
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

/** Runs the page's shell examples that use curl, against a sandbox of the test's own. */
async function runCurlExamples(page: string): Promise<string> {
  const { url } = await server.store();
  const blocks = [...readFileSync(page, "utf8").matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block!);
  const script = blocks.filter((block) => block.includes("curl")).join("\n");
  const env = { PATH: process.env.PATH, NODE_ENV: "test" as const };
  return (await promisify(execFile)("bash", ["-ec", script.replaceAll("http://localhost:3000", url)], { env })).stdout;
}

test("the README's curl creates a cart", async () => {
  expect(JSON.parse(await runCurlExamples("README.md")).totals.at(-1).amount).toBe(5000);
});

test("the curl examples for connecting print what the page says", async () => {
  expect(await runCurlExamples("docs/connect.md")).toBe('"item_123"\n"ready_for_complete"\n6400\n"Trail Hoodie"\n');
});

function anchorsOf(page: string): string[] {
  const headings = [...readFileSync(page, "utf8").matchAll(/^#+ (.*)/gm)];
  return headings.map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link within the manual leads somewhere", () => {
  const broken = PAGES.flatMap((page) =>
    [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
