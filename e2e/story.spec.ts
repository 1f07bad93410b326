import { codesOf } from "../test/support/shopping";
import { button, copied, expect, paste, region, test } from "./support/admin";
import { fillDetails } from "./support/store";

test("a newcomer pastes a curl, breaks the cart, and pays for another", async ({ page, open, agent, context }) => {
  await open();
  const curl = await copied(page, "Copy curl snippet");
  const card = (id: string) => region(page, "Latest carts").getByRole("article", { name: id.slice(0, 13) });
  const read = async (id: string) => (await agent.call("get_cart", { id })).body;

  const first = await paste(curl);
  await expect(card(first.id)).toContainText(/\$50\.00.*Red T-Shirt/);

  await button(card(first.id), "Sell out").click();
  await expect(card(first.id)).toContainText("Sold out");
  expect(codesOf(await read(first.id))).toContain("out_of_stock");
  await button(card(first.id), "Restock").click();
  await expect(card(first.id)).toContainText("1,000 in stock");

  await button(card(first.id), "Expire").click();
  await expect(card(first.id)).toContainText("Expired");
  expect(codesOf(await read(first.id))).toEqual(["not_found"]);

  const second = await paste(curl);
  const opened = context.waitForEvent("page");
  await card(second.id).getByRole("link", { name: "Open handoff" }).click();
  const shop = await opened;
  await expect(shop).toHaveURL(second.continue_url);
  await button(shop, "Check out").click();
  await expect(shop).toHaveURL(/\/checkout\/chk_/);
  const id = shop.url().split("/").at(-1);
  await fillDetails(shop);
  await button(shop, "Pay $59.00").click();
  await expect(shop.getByRole("heading", { name: "Thank you for your order" })).toBeVisible();

  expect((await agent.call("get_checkout", { id })).body.status).toBe("completed");
  await page.bringToFront();
  await expect(region(page, "Latest checkouts")).toContainText(/Completed.*\$59\.00.*ord_/);
});
