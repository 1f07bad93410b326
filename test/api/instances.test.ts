// Two instances on one database act as one store. races.test.ts has what they must do under contention.
import { describe, expect, test } from "vitest";
import { Agent, type Json } from "../support/agent";
import { onPostgres } from "../support/database";
import { hostPlatform } from "../support/platform";
import { useInstances } from "../support/server";
import { codesOf, createCart, pay, readyCheckout, totalOf } from "../support/shopping";

describe.runIf(onPostgres)("two instances", () => {
  const instances = useInstances();

  async function open() {
    const store = await instances[0]!.store();
    const otherUrl = `${instances[1]!.url}/s/${store.name}`;
    return { store, otherUrl, other: new Agent(otherUrl) };
  }

  test("a change of catalog, clock or settings, or a reset, holds on the very next call to the other", async () => {
    const { store, other } = await open();
    const { id } = await createCart(other);
    const read = async () => (await other.call("get_cart", { id })).body;
    await store.control("PATCH", "/items/item_123", { price: 100 });
    expect(totalOf(await read())).toBe(200);
    await store.control("POST", "/clock", { advance_seconds: 86_400 });
    expect(codesOf(await read())).toEqual(["not_found"]);
    await store.control("POST", "/reset");
    expect(totalOf(await createCart(other))).toBe(5000);
    await store.control("PATCH", "", { settings: { auth: "api_key" } });
    expect((await other.call("get_cart", { id })).status).toBe(401);
    await store.control("DELETE", "");
    expect((await other.call("get_cart", { id })).status).toBe(404);
  });

  test("both publish the same keys", async () => {
    const { store, otherUrl } = await open();
    const keys = async (url: string) => ((await (await fetch(`${url}/.well-known/ucp`)).json()) as Json).keys;
    expect(await keys(otherUrl)).toEqual(await keys(store.url));
    expect(await keys(instances[1]!.url)).toEqual(await keys(instances[0]!.url));
  });

  test("each webhook is sent by one of them", async () => {
    const { store, otherUrl } = await open();
    const host = await hostPlatform(store.url);
    const agents = [store.url, otherUrl].map((url) => new Agent(url, { profile: host.profileUrl }));
    await Promise.all(
      Array.from({ length: 12 }, async (_, turn) =>
        pay(agents[turn % 2]!, await readyCheckout(agents[1 - (turn % 2)]!)),
      ),
    );
    const delivered = async () =>
      (await store.control("GET", "/webhooks")).body.data.filter((it: Json) => it.status === "delivered");
    await expect.poll(delivered, { timeout: 20_000 }).toHaveLength(12);
    expect(host.webhooks).toHaveLength(12);
  });

  test("a dashboard on one hears of a cart made on the other, and sees the request", async () => {
    const { store, other } = await open();
    const stream = await fetch(`${instances[0]!.url}/api/sandboxes/${store.name}/events`);
    await createCart(other);
    const reader = stream.body!.pipeThrough(new TextDecoderStream()).getReader();
    let heard = "";
    while (!heard.includes("event: cart") || !heard.includes("event: request")) heard += (await reader.read()).value;
    await reader.cancel();
    expect((await store.control("GET", "/requests")).body.data).toMatchObject([{ operation: "create_cart" }]);
  });
});
