/** A store with much in it. */
import { createClient } from "@/lib/control/client";
import { drive, quantile } from "./load";
import { createCart, search } from "./workloads";

const CARTS = 100_000;
const PRODUCTS = 10_000;
const SANDBOXES = 1000;
const WORDS = "red blue green wool linen oak steel mug lamp shirt chair boot scarf kettle tent rug bowl".split(" ");

async function medianMs(count: number, call: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < count) {
    const started = performance.now();
    await call();
    times.push(performance.now() - started);
  }
  return quantile(times, 0.5);
}

function productsCsv(): string {
  const rows = Array.from({ length: PRODUCTS }, (_, n) => {
    const title = [n, n * 7 + 3, Math.floor(n / 17)].map((pick) => WORDS[pick % WORDS.length]).join(" ");
    return `${n === 0 ? "item_123" : `item_n${n}`},${title} ${n},A fine ${title} for every day.,25.00,1000`;
  });
  return ["id,title,description,price,stock", ...rows].join("\n");
}

/** Everything goes in through the API. The products and carts are the default sandbox's. */
export async function fill(url: string): Promise<{ sandboxMs: number }> {
  const client = createClient({ url });
  const sandboxMs = await medianMs(SANDBOXES, () => client.createSandbox());
  const init = { method: "POST", headers: { "Content-Type": "text/csv" }, body: productsCsv() };
  const imported = await fetch(`${url}/api/sandboxes/default/catalog/import`, init);
  if (!imported.ok) throw new Error(await imported.text());
  await drive(url, createCart(url), { amount: CARTS });
  return { sandboxMs };
}

export async function timeLookups(url: string): Promise<Record<string, { "median ms": number }>> {
  const lists = [
    "carts",
    "carts?status=open",
    "carts?status=expired",
    "carts?q=buyer",
    "carts?q=nobody",
    "products",
    "products?q=kettle",
    "requests",
    "stats",
  ];
  const calls: Record<string, () => Promise<Response>> = {
    "search_catalog: wool scarf": () => search(url, "wool scarf"),
    "search_catalog: fine (every product)": () => search(url, "fine"),
    sandboxes: () => fetch(`${url}/api/sandboxes`),
    ...Object.fromEntries(lists.map((path) => [path, () => fetch(`${url}/api/sandboxes/default/${path}`)])),
  };
  const results: Record<string, { "median ms": number }> = {};
  for (const [name, call] of Object.entries(calls)) {
    const ms = await medianMs(15, async () => {
      const response = await call();
      const text = await response.text();
      if (!response.ok) throw new Error(`${name}: ${text}`);
    });
    results[name] = { "median ms": Number(ms.toFixed(1)) };
  }
  return results;
}
