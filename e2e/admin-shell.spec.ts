import { createCart } from "../test/support/shopping";
import { button, connection, copied, expect, heading, paste, region, rows, submit, test } from "./support/admin";

test("a sandbox is created, reset and deleted from the switcher", async ({
  page,
  open,
  sandbox,
  allowConsoleError,
}) => {
  allowConsoleError(/status of 40[049].*api\/sandboxes/);
  const name = `${sandbox.name}-two`;
  const switcher = button(page, /^Sandbox /);
  await open();
  await switcher.click();
  await button(page, "New sandbox").click();
  await page.getByLabel("Name").fill("Not A Host");
  await button(page, "Create").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("lower-case letters");
  await page.getByLabel("Name").fill(name);
  await page.getByLabel("Release").selectOption("2026-01-11");
  await page.getByLabel("Strict").check();
  await button(page, "Create").click();
  await expect(switcher).toContainText(`${name}2026-01-11 · strict`);

  // That release has no carts and strict mode forgives nothing, and the guide must still offer something that works.
  expect(await paste(await copied(page, "Copy curl snippet"))).toMatchObject({
    ucp: { version: "2026-01-11" },
    currency: "USD",
  });
  await expect(region(page, "Latest checkouts")).toContainText("Red T-Shirt");
  await switcher.click();
  await button(page, "Reset this sandbox").click();
  await submit(page, "Reset");
  await expect(page.getByText("Waiting for the first request")).toBeVisible();

  await switcher.click();
  await button(page, "Delete this sandbox").click();
  await button(page, "Delete").click();
  await expect(page).toHaveURL("/admin");
  await expect(connection(page)).toHaveText("Live");
  await switcher.click();
  await expect(button(page, "Delete this sandbox")).toBeHidden();
  await page.getByLabel("Find a sandbox").fill(sandbox.name);
  const found = page.getByRole("dialog").getByRole("link");
  await expect(found).toHaveText([sandbox.name]);
  await found.click();
  await expect(page).toHaveURL(`${sandbox.url}/admin`);
});

test("the clock jumps, and what expires follows it", async ({ page, open, agent }) => {
  const cart = await createCart(agent);
  await open(`/carts/${cart.id}`);
  await expect(region(page, "Details")).toContainText(/Expires in(23h|1d)/);
  await button(page, /^Clock/).click();
  await page.getByRole("menuitem", { name: "Another amount" }).click();
  await page.getByLabel("Amount", { exact: true }).fill("90");
  await submit(page, "Advance");
  await expect(region(page, "Details")).toContainText(/Expires in22h/);
  await button(page, /^Clock/).click();
  await page.getByRole("menuitem", { name: "1 day" }).click();
  await expect(heading(page)).toContainText("Expired");
  await expect(button(page, /^Clock/)).toContainText("+1d 1h");
});

test("it says when it cannot load or listen, and catches up", async ({
  page,
  sandbox,
  agent,
  control,
  allowConsoleError,
}) => {
  allowConsoleError(/ERR_FAILED|status of 404/);
  await page.route("**/api/**", (route) => route.abort());
  await page.goto(`${sandbox.url}/admin/carts`);
  await expect(connection(page)).toHaveText("Disconnected");
  await expect(page.getByText("Live updates have stopped")).toBeVisible();
  await expect(page.getByText("The server did not answer")).toBeVisible();
  await createCart(agent);
  await page.unrouteAll();
  await expect(connection(page)).toHaveText("Live");
  await expect(rows(page)).toHaveCount(1);

  await control.delete();
  await expect(heading(page)).toHaveText("Sandbox deleted");
  await button(page, "Create it again").click();
  await expect(page.getByText("No carts yet")).toBeVisible();
});

test("the keyboard reaches pages, rows and ids, on the sandbox's own host", async ({
  page,
  sandbox,
  agent,
  baseURL,
}) => {
  const home = `http://${sandbox.name}.localhost:${new URL(baseURL!).port}/admin`;
  const older = await createCart(agent);
  await page.goto(home);
  await expect(connection(page)).toHaveText("Live");
  await page.keyboard.type("gc");
  await expect(rows(page)).toHaveCount(1);
  const newer = await createCart(agent);
  await expect(rows(page)).toHaveCount(2);
  await page.keyboard.type("/gr");
  await expect(page).toHaveURL(`${home}/carts?q=gr`);
  await button(page, "Clear filters").click();
  await expect(rows(page)).toHaveCount(2);
  await page.keyboard.type("jj\n");
  await expect(page).toHaveURL(`${home}/carts/${older.id}`);

  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill(newer.continue_url);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(`${home}/carts/${newer.id}`);
  await page.keyboard.press("?");
  await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
});

test("a phone has a menu, and the theme is remembered", async ({ page, open }) => {
  await page.setViewportSize({ width: 375, height: 800 });
  await open();
  await button(page, "Menu").click();
  await button(page, "Theme").click();
  await page.getByRole("menuitemradio", { name: "Dark" }).click();
  await page.getByRole("link", { name: "Orders" }).click();
  await expect(heading(page)).toHaveText("Orders");
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
});

test("settings save only what was edited, and a refusal keeps the form", async ({
  page,
  open,
  control,
  allowConsoleError,
}) => {
  allowConsoleError(/status of 400/);
  await open("/settings");
  const protocol = region(page, "Protocol");
  await protocol.getByLabel("Strict", { exact: true }).check();
  await protocol.getByLabel("Restrict embedding").check();
  await protocol.getByLabel("Allowed origins").fill("https://a.example, https://b.example");
  await protocol.getByLabel("dev.ucp.shopping.cart").uncheck();
  await control.configure({ release: "2026-04-08" });
  await expect(button(page, /^Sandbox /)).toContainText("2026-04-08");
  await button(protocol, "Save").click();
  await expect(protocol.getByLabel("Release")).toHaveValue("2026-04-08");

  const limits = region(page, "Lifetimes and rate limit");
  await limits.getByLabel("Requests per window").fill("5");
  await limits.getByLabel("Cart lifetime", { exact: true }).fill("99999");
  await button(limits, "Save").click();
  await expect(limits.getByRole("alert")).toContainText("cart_ttl_seconds");
  await limits.getByLabel("Unit of cart lifetime").selectOption("seconds");
  await button(limits, "Save").click();
  await expect(button(limits, "Save")).toBeDisabled();

  const { settings } = await control.get();
  expect(settings).toMatchObject({
    strict: true,
    embed_origins: ["https://a.example", "https://b.example"],
    cart_ttl_seconds: 99999,
    rate_limit: { requests: 5, window_seconds: 60 },
  });
  expect(settings.capabilities).not.toContain("dev.ucp.shopping.cart");
});
