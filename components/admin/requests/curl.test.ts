import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { shellQuote, toCurl } from "./curl";

const shell = async (command: string) =>
  (await promisify(execFile)("sh", ["-c", command], { env: { ...process.env, no_proxy: "*" } })).stdout;

const echo = createServer((request, response) => {
  const { method, url, headers } = request;
  void text(request).then((body) => response.end(JSON.stringify({ method, url, headers, body })));
});
let base: string;

beforeAll(async () => {
  await once(echo.listen(0, "127.0.0.1"), "listening");
  base = `http://127.0.0.1:${(echo.address() as AddressInfo).port}`;
});
afterAll(() => void echo.close());

test("a shell reads quoted words back unchanged", async () => {
  const piece = fc.constantFrom(..."'\"\\$`!*?~#&;|()[]{} \n=%é-a", "$HOME", "$(echo x)");
  const words = fc.sample(fc.string({ unit: piece }), { seed: 1, numRuns: 300 });
  const printed = await shell(`printf '%s\\0' ${words.map(shellQuote).join(" ")}`);
  expect(printed.split("\0").slice(0, -1)).toEqual(words);
});

test.each([
  ["JSON with quotes and expansions", { name: "O'Hara `echo x` $(echo y) $HOME \\" }],
  ["text that curl could take for a file name", "@notes.txt"],
  ["text with control characters", "-a\0b\u001b[0m\t100%\\n\r\né\u0085"],
])("the command sends %s as it was", async (_, body) => {
  const headers = { "x-note": "it's $(echo x)", "x-empty": "", "content-length": "1" };
  const command = toCurl({ method: "PUT", url: `${base}/a?b[1-2]={c,d}&e='f'`, headers, body });
  expect(command).not.toMatch(/(?!\n)\p{Cc}/u);
  expect(JSON.parse(await shell(command))).toMatchObject({
    method: "PUT",
    url: "/a?b[1-2]={c,d}&e='f'",
    headers: { "x-note": "it's $(echo x)", "x-empty": "" },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
});

test("a POST with no body stays a POST", async () => {
  const sent = JSON.parse(await shell(toCurl({ method: "POST", url: base, headers: {}, body: null })));
  expect(sent).toMatchObject({ method: "POST", body: "" });
});
