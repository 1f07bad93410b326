import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { ClientSecretBasic } from "oauth4webapi";
import { Agent } from "../test/support/agent";
import { oauthPlatform } from "../test/support/oauth";
import { rawRequest } from "../test/support/raw-http";
import { expect, expectAccessible } from "./support/fixtures";
import { test } from "./support/own-server";

const card = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

async function create(page: Page, label: string, name: string) {
  await page.getByRole("button", { name: label }).click();
  await page.getByRole("dialog").getByLabel("Name").fill(name);
  await page.getByRole("dialog").getByRole("button", { name: label }).click();
  await expect(page.getByRole("button", { name: `Remove ${name}` })).toBeVisible();
}

async function chooseScheme(page: Page, auth: string) {
  await page.getByLabel("Scheme").selectOption(auth);
  await card(page, "Authentication").getByLabel("lookup_catalog").uncheck();
  await card(page, "Authentication").getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Settings saved")).toBeVisible();
}

const search = (url: string, headers = {}) =>
  new Agent(url, { headers }).request("search_catalog", { body: { query: "shirt" } });

async function statusOf({ url, ...request }: ReturnType<typeof search>, tls = {}) {
  return (await rawRequest(url, { ...request, ...tls })).status;
}

test("a key made in the dashboard works until it is removed", async ({ page, sandbox }) => {
  await page.goto(`${sandbox.url}/admin/settings`);
  await chooseScheme(page, "api_key");
  await create(page, "Create key", "CI");
  await expectAccessible(page);
  const headers = { "X-API-Key": await card(page, "API keys").getByText(/^key_/).innerText() };
  expect([await statusOf(search(sandbox.url, headers)), await statusOf(search(sandbox.url))]).toEqual([200, 401]);
  expect(await statusOf(new Agent(sandbox.url).request("lookup_catalog", { body: { ids: ["item_123"] } }))).toBe(200);

  await page.getByRole("button", { name: "Remove CI" }).click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Remove" }).click();
  await expect(page.getByText("No keys yet.")).toBeVisible();
  expect(await statusOf(search(sandbox.url, headers))).toBe(401);
});

test("a client made in the dashboard gets a token", async ({ page, sandbox }) => {
  await page.goto(`${sandbox.url}/admin/settings`);
  await expect(page.getByText("Start the server with --https")).toBeVisible();
  await create(page, "Create client", "Scout");
  const shown = (prefix: RegExp) => card(page, "OAuth clients").getByText(prefix).innerText();
  const platform = await oauthPlatform(
    sandbox.url,
    await shown(/^client_/),
    ClientSecretBasic(await shown(/^secret_/)),
  );
  expect(await platform.link()).toHaveProperty("access_token");
});

test.describe("over HTTPS", () => {
  test.use({ ignoreHTTPSErrors: true });

  test("the downloaded CA and certificate complete mutual TLS", async ({ page, ownServer }) => {
    const url = await ownServer("--https");
    async function downloaded(act: () => Promise<void>) {
      const [download] = await Promise.all([page.waitForEvent("download"), act()]);
      return readFile(await download.path(), "utf8");
    }
    await page.goto(`${url}/admin/settings`);
    await chooseScheme(page, "mtls");
    const ca = await downloaded(() => page.getByRole("button", { name: "Download CA" }).click());
    const pem = await downloaded(() => create(page, "Issue certificate", "Laptop"));
    expect([await statusOf(search(url), { ca, cert: pem, key: pem }), await statusOf(search(url), { ca })]).toEqual([
      200, 401,
    ]);
  });
});
