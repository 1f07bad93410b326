import { codesOf, createCart, createCheckout, details, pay, purchase, updateCheckout } from "../test/support/shopping";
import { button, expect, heading, region, rows, submit, test } from "./support/admin";

test("a list pages without gaps, searches and filters, and each view is a link", async ({
  page,
  open,
  agent,
  control,
}) => {
  const first = await createCart(agent, { item_456: 1 });
  await Promise.all(Array.from({ length: 59 }, () => createCart(agent)));
  await control.carts.expire(first.id);
  await open("/carts");
  await expect(page.getByText("60 results")).toBeVisible();

  const links = rows(page).getByRole("link");
  const expected = (await control.carts.list()).data.map(({ id }) => id.slice(0, 13));
  await expect(links).toHaveText(expected.slice(0, 25));
  await button(page, "Older").click();
  await expect(links).toHaveText(expected.slice(25, 50));
  await button(page, "Older").click();
  await expect(links).toHaveText(expected.slice(50));
  await expect(button(page, "Older")).toBeDisabled();
  await button(page, "Newer").click();
  await expect(links).toHaveText(expected.slice(25, 50));

  await page.getByLabel("Search carts").fill("jeans");
  await expect(links).toHaveText([first.id.slice(0, 13)]);
  await page.getByLabel("Status", { exact: true }).selectOption("open");
  await page.reload();
  await expect(page.getByText("No carts match")).toBeVisible();
  await page.getByLabel("Status", { exact: true }).selectOption("expired");
  await rows(page).click();
  await expect(heading(page)).toHaveText("Cart Expired");
});

test("what is done to a checkout is what its agent reads next", async ({ page, open, agent }) => {
  const cart = await createCart(agent);
  const checkout = await createCheckout(agent, undefined, { cart_id: cart.id });
  await updateCheckout(agent, checkout, details(checkout));
  const read = async () => (await agent.call("get_checkout", { id: checkout.id })).body;
  await open(`/carts/${cart.id}`);
  await page.getByRole("navigation", { name: "Journey" }).getByRole("link", { name: "Checkout" }).click();

  await button(page, "Decline next payment").click();
  await expect(region(page, "Armed scenarios")).toContainText("payment_failed");
  expect(codesOf((await pay(agent, checkout)).body)).toContain("payment_failed");
  await expect(page.getByRole("list", { name: "Messages" })).toContainText("payment_failed");

  await button(page, "Change price").click();
  await page.getByLabel("Price (USD)").fill("19.99");
  await submit(page, "Change price");
  await expect(region(page, "Items")).toContainText("$39.98");
  await expect(region(page, "Timeline")).toContainText(/Admin.*\$19\.99/);
  expect((await read()).line_items[0].item.price).toBe(1999);

  await button(page, "Force escalation").click();
  await page.getByLabel("Message", { exact: true }).fill("Confirm the size.");
  await submit(page, "Escalate");
  expect(await read()).toMatchObject({ status: "requires_escalation" });
  await expect(region(page, "As the agent sees it")).toContainText("Confirm the size.");

  await button(page, "Show QR code").click();
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await expect(page.getByRole("dialog")).toContainText(checkout.continue_url);
  await page.keyboard.press("Escape");

  await button(page, "Expire").click();
  await expect(heading(page)).toHaveText("Checkout Expired");
  expect((await read()).status).toBe("canceled");
  await expect(region(page, "Timeline")).toContainText(
    /Admin.*payment_failed fired.*Scenario.*Created the cart.*Agent/,
  );
});

test("an order is shipped in part, refunded, delivered, returned and canceled", async ({
  page,
  open,
  agent,
  control,
  allowConsoleError,
}) => {
  allowConsoleError(/status of 409/);
  const { order } = await purchase(agent, { item_123: 3 });
  await open(`/orders/${order.id}`);
  await button(page, "Ship").click();
  await page.getByLabel("Only some items").check();
  await page.getByLabel("Red T-Shirt").fill("2");
  await page.getByLabel("Tracking number").fill("TRACK-1");
  await submit(page, "Ship");
  await expect(heading(page)).toContainText("Partially shipped");

  await button(page, "Refund").click();
  await page.getByLabel("Amount (USD)").fill("1000");
  await button(page.getByRole("dialog"), "Refund").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("left to refund");
  await page.getByLabel("Amount (USD)").fill("1.10");
  await submit(page, "Refund");
  for (const action of ["Deliver", "Return", "Cancel items"]) {
    await button(page, action).click();
    await submit(page, action);
    await expect(button(page, action)).toBeHidden();
  }
  expect(await control.orders.get(order.id)).toMatchObject({
    events: [{ type: "shipped", tracking_number: "TRACK-1", line_items: [{ quantity: 2 }] }, { type: "delivered" }],
    adjustments: [{ type: "refund", amount: 110 }, { type: "return" }, { type: "cancellation" }],
  });

  await control.reset();
  allowConsoleError(/status of 404/);
  await expect(page.getByText("This sandbox has no such order")).toBeVisible();
});
