import { CALLBACK, CLIENT, oauthPlatform } from "../test/support/oauth";
import { expect, expectAccessible, test } from "./support/fixtures";

const SCOPE = "dev.ucp.shopping.order:read";

/** The platform's callback is a page that the store happens to serve. */
async function begin(sandbox: { url: string; api: string }, parameters = {}) {
  const redirect_uri = `${sandbox.url}/healthz`;
  const client = { ...CLIENT, name: "<b>Scout</b>", redirect_uris: [redirect_uri] };
  const body = JSON.stringify({ settings: { oauth_clients: [client] } });
  await fetch(sandbox.api, { method: "PATCH", headers: { "content-type": "application/json" }, body });
  return (await oauthPlatform(sandbox.url)).begin({ redirect_uri, scope: SCOPE, ...parameters });
}

test("a buyer links an account on the consent page", async ({ page, sandbox }) => {
  const { url, finish } = await begin(sandbox, { login_hint: "new@example.com" });
  await page.goto(url);
  await expect(page.getByRole("heading", { level: 1 })).toContainText("Link <b>Scout</b>");
  await expect(page.getByText("See your orders")).toBeVisible();
  await expect(page.getByRole("radio", { name: "new@example.com" })).toBeChecked();
  await expectAccessible(page);

  await page.getByRole("radio", { name: "Create an account" }).check();
  await page.getByLabel("Email").fill("fresh@example.com");
  await page.getByRole("button", { name: "Allow" }).click();
  await page.waitForURL(/code=/);
  expect(await finish(new URL(page.url()))).toMatchObject({ scope: SCOPE, refresh_token: expect.any(String) });
});

test("a buyer declines", async ({ page, sandbox }) => {
  const { url, finish } = await begin(sandbox);
  await page.goto(url);
  await page.getByRole("button", { name: "Deny" }).click();
  await page.waitForURL(/error=/);
  await expect(finish(new URL(page.url()))).rejects.toMatchObject({ error: "access_denied" });
});

test("an unknown redirect URI is explained, not followed", async ({ page, sandbox }) => {
  await page.goto((await begin(sandbox, { redirect_uri: CALLBACK })).url);
  await expect(page.getByText("is not exactly one of this client's redirect_uris")).toBeVisible();
  await expect(page.getByRole("button", { name: "Allow" })).toHaveCount(0);
});
