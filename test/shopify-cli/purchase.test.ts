import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startServer, type RunningServer } from "@/lib/server/start";
import { expectValid, type ReplyKind } from "@/test/support/oracle";

const modules = join(import.meta.dirname, "node_modules");
const node = join(modules, "node/bin", process.platform === "win32" ? "node.exe" : "node");
const cli = join(modules, "@shopify/ucp-cli/dist/bin.js");

interface Resource {
  id: string;
  status: string;
  checkout_id: string;
  order: { id: string };
  line_items: { id: string }[];
  products: { variants: { id: string }[] }[];
  totals: { type: string; amount: number }[];
}

const totalOf = ({ totals }: Resource): number | undefined => totals.find(({ type }) => type === "total")?.amount;

// `npm test` installs the client.
describe.skipIf(!existsSync(cli))("Shopify's UCP client", () => {
  let server: RunningServer;
  let home: string;

  beforeAll(async () => {
    server = await startServer({ pages: false });
    home = mkdtempSync(join(tmpdir(), "ucp-home-"));
  });

  afterAll(async () => {
    await server.close();
    rmSync(home, { recursive: true, force: true });
  });

  async function ucp(...args: string[]): Promise<{ result: unknown; ucp: unknown }> {
    // None of this process's environment: a proxy, a default business or the update check would leave loopback.
    const env = {
      NODE_ENV: "test" as const,
      HOME: home,
      UCP_HOME: home,
      UCP_TEST_ALLOW_INSECURE_LOCALHOST: "true",
      NO_UPDATE_NOTIFIER: "1",
    };
    const { stdout } = await promisify(execFile)(node, [cli, ...args, "--format", "json"], {
      env: { ...env, UCP_STRICT_SCHEMA: "1" },
    }).catch((error: { stdout: string; stderr: string }) => {
      throw new Error(`ucp ${args.join(" ")}\n${error.stdout}${error.stderr}`);
    });
    return JSON.parse(stdout) as { result: unknown; ucp: unknown };
  }

  test.each(["2026-08-25", "2026-04-08"])("buys a T-shirt in a private sandbox on %s", async (release) => {
    const { name } = await server.client.createSandbox({ settings: { strict: true } });
    await ucp("profile", "init", "--name", name, "--version", release);
    const target = ["--business", server.url, "--profile", name, "--header", `X-Sandbox: ${name}`];

    async function call(kind: ReplyKind, command: string[], input?: object): Promise<Resource> {
      const reply = await ucp(...command, ...target, ...(input ? ["--input", JSON.stringify(input)] : []));
      // The client lifts `ucp` out of the result.
      expectValid(release, kind, { ucp: reply.ucp, ...(reply.result as object) });
      return reply.result as Resource;
    }

    const discovery = await ucp("discover", "--refresh", ...target);
    expect(discovery.result).toMatchObject({ protocol: { version: release } });

    const { products } = await call("search", ["catalog", "search"], { query: "red t-shirt" });
    const item = { id: products[0]?.variants[0]?.id };
    expect(item.id).toBe("item_123");

    const cart = await call("cart", ["cart", "create"], { line_items: [{ item, quantity: 2 }] });
    expect(totalOf(cart)).toBe(5000);

    const checkout = await call("checkout", ["checkout", "create"], { cart_id: cart.id, line_items: [] });
    expect(checkout.status).toBe("incomplete");

    const line = checkout.line_items[0]?.id;
    const address = { street_address: "1 Test Street", address_locality: "Springfield", postal_code: "62701" };
    const ready = await call("checkout", ["checkout", "update", checkout.id], {
      line_items: [{ id: line, item, quantity: 2 }],
      buyer: { email: "buyer@example.com", first_name: "Test", last_name: "Buyer" },
      fulfillment: {
        methods: [
          {
            id: "shipping_1",
            type: "shipping",
            line_item_ids: [line],
            destinations: [{ id: "home", ...address, address_region: "IL", address_country: "US" }],
            selected_destination_id: "home",
            groups: [{ id: "package_1", selected_option_id: "express" }],
          },
        ],
      },
    });
    expect([ready.status, totalOf(ready)]).toEqual(["ready_for_complete", 6400]);

    const credential = { type: "token", token: "success_token" };
    const completed = await call("checkout", ["checkout", "complete", checkout.id], {
      payment: { instruments: [{ id: "card_1", handler_id: "mock_payment_handler", type: "card", credential }] },
    });
    expect(completed.status).toBe("completed");

    const order = await call("order", ["order", "get", completed.order.id]);
    expect([order.checkout_id, totalOf(order)]).toEqual([checkout.id, 6400]);
  });
});
