import { button, expect, expectHeading, field, test } from "./support/store";

test("a permalink opens a checkout that is ready to pay", async ({ page, store }) => {
  const pickup = "fulfillment/methods/0/type=pickup&fulfillment/methods/0/selected_destination_id=loc_downtown";
  await page.goto(`${store.url}/buy/item_123:2?buyer/email=jane%40example.com&discounts/codes/0=10OFF&${pickup}`);
  await expect(field(page, "Email")).toHaveValue("jane@example.com");
  await expect(page.getByRole("radio", { name: "Fernhill Downtown" })).toBeChecked();
  await button(page, "Pay $48.60").click();
  await expectHeading(page, "Thank you for your order");
});

test("continue_to keeps the items in the browser's cart, and a fault is explained", async ({ page, store }) => {
  await page.goto(`${store.url}/buy/item_123:2,item_unknown:1?continue_to=/product/prod_blue_jeans`);
  await expectHeading(page, "Blue Jeans");
  await expect(page.getByText("Part of that link could not be applied.")).toBeVisible();
  await page.getByRole("link", { name: "Cart, 2 items" }).click();
  await expect(field(page, "Quantity of Red T-Shirt")).toHaveValue("2");
});
