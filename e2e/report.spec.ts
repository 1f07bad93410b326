import { json } from "node:stream/consumers";
import type { Json } from "../test/support/agent";
import { createCheckout, lines, pay } from "../test/support/shopping";
import { button, expect, region, rows, test } from "./support/admin";
import { expectAccessible } from "./support/fixtures";

test("the report fills as the agent errs, and leads to the request", async ({ page, open, agent }) => {
  await open("/report");
  await expect(page.getByText("Nothing to review yet")).toBeVisible();
  const checkout = await createCheckout(agent);
  await expect(page.getByText("Nothing is wrong in 1 request.")).toBeVisible();

  for (const item_456 of [1, 2, 3]) {
    await agent.call("create_cart", { body: { line_items: lines({ item_456 }) }, key: null });
  }
  await agent.call("create_cart", { body: { line_items: lines({ item_456: 4 }) }, key: "<b>1</b>" });
  await pay(agent, checkout, undefined, { key: null });
  const keyless = region(page, "No idempotency key");
  await expect(keyless).toContainText("4 requests");
  await expect(region(page, "Short idempotency key")).toContainText('"<b>1</b>"');
  await expect(keyless.getByRole("listitem")).toHaveCount(3);
  await button(page, "Show 1 more").click();
  await expect(keyless.getByRole("listitem")).toHaveCount(4);
  await expect(keyless.getByRole("link", { name: /^Spec/ })).toHaveAttribute("href", /checkout\/rest\/#http-headers$/);
  await expectAccessible(page);

  const download = page.waitForEvent("download");
  await button(page, "Export JSON").click();
  const report: Json = await json(await (await download).createReadStream());
  expect(report.counts).toEqual({ error: 4, warning: 2, note: 0 });

  await page.getByRole("button", { name: /^2 warnings/ }).click();
  await page.reload();
  const early = region(page, "Completed before it was ready");
  await expect(early).toBeVisible();
  await expect(keyless).toHaveCount(0);

  await early.getByRole("link", { name: /^req_/ }).first().click();
  await expect(region(page, "Request details")).toContainText("Fix each recoverable error");
  await expect(
    rows(page)
      .first()
      .getByRole("img", { name: /^2 findings: No idempotency key/ }),
  ).toBeVisible();
  await expect(rows(page).getByRole("img", { name: /finding/ })).toHaveCount(5);
  await expectAccessible(page);
});

test("the rules are listed, and fit a phone", async ({ page, open, request }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await open("/report");
  await page.getByRole("link", { name: "Rules" }).click();
  const { total } = await (await request.get("/api/rules")).json();
  await expect(page.getByRole("list", { name: "Rules" }).getByRole("listitem")).toHaveCount(total);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  await expectAccessible(page);
});
