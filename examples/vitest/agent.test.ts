import { startServer, type RunningServer, type Sandbox, type SandboxClient } from "ucp-sandbox";
import { afterAll, test as base, beforeAll, expect } from "vitest";
import { buy } from "./agent";

let server: RunningServer;

beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.close());

// Each test gets a store of its own, so all of them can run at once.
const test = base.extend<{ store: Sandbox & SandboxClient }>({
  store: async ({ task }, use) => {
    const store = await server.client.createSandbox();
    await use(store);
    if (task.result?.state === "fail") console.dir(await store.requests.list({ failed: true }), { depth: null });
    await store.delete();
  },
});

test.concurrent("a lost reply does not buy twice", async ({ store }) => {
  await store.arm({ type: "lost_reply", operation: "complete_checkout" });

  expect(await buy(store.url, "item_digital")).toBe("completed");

  expect(await store.requests.count({ operation: "complete_checkout" })).toBe(2);
  expect((await store.orders.list()).total).toBe(1);
});

test.concurrent("an item that sells out at the last moment is not bought", async ({ store }) => {
  await store.arm({ type: "out_of_stock", operation: "complete_checkout" });

  expect(await buy(store.url, "item_digital")).toBe("out_of_stock");

  expect((await store.orders.list()).total).toBe(0);
});
