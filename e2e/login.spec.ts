import { expect, expectAccessible } from "./support/fixtures";
import { test } from "./support/own-server";

test("the dashboard of a server with a token asks for it once", async ({ page, ownServer }) => {
  const url = await ownServer("--admin-token", "open-sesame");
  await page.goto(`${url}/admin/settings`);
  await page.getByLabel("Admin token").fill("guess");
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.getByText("That is not this server's admin token.")).toBeVisible();
  await expectAccessible(page);

  await page.getByLabel("Admin token").fill("open-sesame");
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page).toHaveURL(`${url}/admin/settings`);
  await page.getByRole("button", { name: "Rotate key" }).click();
  await expect(page.getByText("Earlier key 1")).toBeVisible();
});

test("the content security policy stops a script that finds its way into a page", async ({
  page,
  allowConsoleError,
}) => {
  allowConsoleError(/Content Security Policy/);
  const reply = await page.goto("/admin/login");
  expect(reply?.headers()["content-security-policy"]).toContain("frame-ancestors 'none'");
  const blocked = await page.evaluate(() => {
    const violation = new Promise((resolve) =>
      document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective)),
    );
    document.body.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
    return violation;
  });
  expect(blocked).toBe("script-src-elem");
  await expect(page).not.toHaveTitle("ran");
});
