import { createCart, lines, purchase, readyCheckout } from "@/test/support/shopping";
import { button, expect, expectAccessible, expectHeading, field, fillDetails, test } from "./support/store";

test("a buyer goes from a search to a delivered order with no agent", async ({ page, store }) => {
  test.slow();
  await page.goto(store.url);
  await expect(page.getByText("Test store", { exact: true })).toBeVisible();
  await page.getByRole("link", { name: "Clothing" }).click();
  await expect(page.getByRole("heading", { name: "Clothing" })).toBeVisible();
  await expect(page.getByRole("link", { name: "Basecamp Tent" })).toBeHidden();
  await expectAccessible(page);
  await page.getByRole("searchbox").fill("hoodies");
  await page.getByRole("searchbox").press("Enter");
  await expect(page.getByText("1 product", { exact: true })).toBeVisible();
  await page.getByRole("link", { name: "Trail Hoodie" }).click();

  await page.getByRole("radio", { name: "Navy" }).check();
  await page.getByRole("radio", { name: /^L/ }).check();
  await expect(button(page, "Sold out")).toBeDisabled();
  await page.getByRole("radio", { name: "M", exact: true }).check();
  await expectAccessible(page);
  await button(page, "Add to cart").click();

  await expect(page).toHaveURL(new RegExp(`^${store.url}/cart/cart_`));
  await button(page, "Increase quantity of Trail Hoodie, Navy, M").click();
  await field(page, "Discount code").fill("EXPIRED");
  await button(page, "Apply").click();
  await expect(page.getByText('The code "EXPIRED" has expired.')).toBeVisible();
  await field(page, "Discount code").fill("10off");
  await button(page, "Apply").click();
  await expect(button(page, "Remove 10OFF")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Check out").click();

  await fillDetails(page);
  await page.getByRole("radio", { name: "Express Shipping" }).check();
  await button(page, "Declined").click();
  await button(page, "Pay $134.42").click();
  await expect(page.getByText("The payment was declined.")).toBeVisible();
  await expectAccessible(page);
  await field(page, "Card number").fill("4242 4242 4242 4241");
  await button(page, "Pay $134.42").click();
  await expect(page.getByText("That is not a valid card number.")).toBeVisible();
  await button(page, "Succeeds").click();
  await button(page, "Pay $134.42").dblclick();

  await expectHeading(page, "Thank you for your order");
  const { data: orders } = (await store.control("GET", "/orders")).body;
  expect(orders).toHaveLength(1);
  expect(page.url()).toBe(`${store.url}/orders/${orders[0].id}`);
  await store.control("POST", `/orders/${orders[0].id}/ship`, { tracking_number: "TRACK-42" });
  await expect(page.getByText("Tracking number TRACK-42")).toBeVisible();
  await store.control("POST", `/orders/${orders[0].id}/deliver`, {});
  await expectHeading(page, "Your order has arrived");
  await expectAccessible(page);
  await page.getByRole("link", { name: "Refund policy" }).click();
  await expectHeading(page, "Refund policy");
  await page.getByRole("link", { name: "Cart", exact: true }).click();
  await expectHeading(page, "Your cart is empty");
  expect(page.url()).toBe(`${store.url}/cart`);
});

test("markup stays text, and an id of any shape has a page", async ({ page, store, agent }) => {
  const markup = `<img src=x onerror="console.error('ran')">`;
  const id = "gid://shop/Variant/ü 1&2%";
  const product = {
    id,
    title: markup,
    description: markup,
    categories: [markup],
    variants: [{ id, title: markup, price: 100, stock: 9 }],
  };
  expect((await store.control("POST", "/products", product)).status).toBeLessThan(300);

  await page.goto(`${store.url}?q=onerror`);
  await page.getByRole("heading", { name: markup }).click();
  await expectHeading(page, markup);
  const buyer = { email: "jane@example.com", first_name: markup };
  await page.goto((await readyCheckout(agent, { [id]: 1 }, { buyer })).continue_url);
  await expect(field(page, "First name")).toHaveValue(markup);
  await expect(button(page, `Remove ${markup}`)).toBeEnabled();
  await page.goto((await purchase(agent, { [id]: 1 }, { buyer })).order.permalink_url);
  await expect(page.getByText(markup)).toHaveCount(2);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("a sandbox's own host serves its store, in the market of the agent's cart", async ({ page, store, agent }) => {
  const own = new URL(store.url).origin.replace(/\/\/[^:]+/, `//${store.name}.localhost`);
  const cart = await createCart(agent, { item_123: 1 }, { context: { address_country: "JP" } });
  const opened = page.waitForResponse("**/milestones");
  await page.goto(`${own}/cart/${cart.id}`);
  await opened;
  await page.getByRole("link", { name: "Continue shopping" }).click();
  await expect(page.getByRole("link", { name: "Cart, 1 item" })).toBeVisible();
  await page.getByRole("link", { name: "Blue Jeans ¥11,000" }).click();
  await button(page, "Add to cart").click();
  await expect(page).toHaveURL(`${own}/cart/${cart.id}`);
  expect((await agent.call("get_cart", { id: cart.id })).body.line_items).toMatchObject(
    lines({ item_123: 1, item_456: 1 }),
  );
});

test("an unknown address gets the store's own 404", async ({ page, store, allowConsoleError }) => {
  allowConsoleError(/404/);
  expect((await page.request.get(`${store.url}/product/%E0%A4`)).status()).toBe(400);
  for (const path of ["/nowhere", "/checkout/chk_unknown", "/product/unknown"]) {
    expect((await page.goto(store.url + path))?.status()).toBe(404);
    await expectHeading(page, "We can’t find that page");
    await expect(page).toHaveTitle(/./);
  }
  await expectAccessible(page);
  await page.getByRole("link", { name: "Continue shopping" }).click();
  await expect(page).toHaveURL(store.url);
});
