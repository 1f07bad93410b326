import type { Page } from "@playwright/test";
import { Agent } from "../test/support/agent";
import { BUYER, createCart, purchase } from "../test/support/shopping";
import { button, expect, test } from "./support/admin";
import { expectAccessible } from "./support/fixtures";

// Each test runs axe a dozen times.
test.slow();

const MARKUP = `<img src=x onerror=alert(1)><b>${"wide".repeat(20)}</b>`;

/** No axe violation in either theme, no element made from MARKUP, and no sideways scrolling on a phone. */
async function expectSound(page: Page, text: string) {
  await expect(page.locator("main")).toContainText(text);
  await expect(page.getByRole("status", { name: "Loading" })).toHaveCount(0);
  await expect(page.locator("img[src=x], b")).toHaveCount(0);
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await expectAccessible(page, "color-contrast");
  await page.emulateMedia({ colorScheme: "light" });
  const wide = page.viewportSize()!;
  await page.setViewportSize({ width: 360, height: 740 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth), page.url()).toBe(360);
  await page.setViewportSize(wide);
}

async function follow(page: Page, link: string | RegExp, text: string) {
  await page.getByRole("link", { name: link, exact: true }).first().click();
  await expectSound(page, text);
}

test.describe("with markup in a title, a name and a header", () => {
  test.beforeEach(async ({ sandbox, control }) => {
    const agent = new Agent(sandbox.url, { headers: { "X-Note": MARKUP } });
    const buyer = { ...BUYER, first_name: MARKUP };
    await control.items.update("item_123", { title: MARKUP });
    const { order } = await purchase(agent, undefined, { buyer });
    await control.orders.ship(order!.id, { carrier: MARKUP, tracking_number: MARKUP });
    await control.arm({ type: "price_change", times: 2 });
    await createCart(agent, undefined, { buyer });
  });

  test("the store's pages are sound", async ({ page, open }) => {
    await open();
    await expectSound(page, MARKUP);
    await follow(page, "Carts", "Expires in");
    await follow(page, /^cart_/, `Buyer${MARKUP}`);
    await page.getByRole("link", { name: "Checkouts" }).click();
    await follow(page, /^chk_/, "Timeline");
    await follow(page, /^Order ord_/, "Shipments and adjustments");
    await button(page, "Refund").click();
    await expectSound(page, MARKUP);
  });

  test("the requests' pages are sound", async ({ page, open }) => {
    await open("/requests");
    await expectSound(page, "create_cart");
    await page.getByRole("link", { name: "create_cart" }).click();
    await page.getByText("Headers (").first().click();
    await expectSound(page, `x-note: ${MARKUP}`);
    await follow(page, "Webhooks", "Delivered");
    await page.getByRole("link", { name: "Inbox" }).click();
    await follow(page, /^msg_/, MARKUP);
    await follow(page, "Emails", `× ${MARKUP}`);
  });
});

test("the guide, the scenarios and the settings are sound", async ({ page, open, control }) => {
  await control.arm({ type: "latency" });
  await open();
  await button(page, /^Sandbox /).click();
  await expectSound(page, "Paste this in a terminal");
  await page.keyboard.press("Escape");
  await follow(page, "Scenarios", "A good agent:");
  await button(page, "Configure").last().click();
  await expectSound(page, "A good agent:");
  await page.keyboard.press("Escape");
  await follow(page, "History", "0 of 1");
  await follow(page, "Magic values", "fail_token");
  await follow(page, "Settings", "Cart lifetime");
});
