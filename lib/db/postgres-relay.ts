import { randomUUID } from "node:crypto";
import { Client } from "pg";
import type { Events, Notice, Relay } from "./events";

const CHANNEL = "ucp_sandbox";
const RECONNECT_MS = 1000;
// A notification holds under 8,000 bytes.
const NOTICES_PER_MESSAGE = 80;

/** Carries events between instances with LISTEN and NOTIFY, which Prisma does not offer. */
export async function postgresRelay(url: string, events: Events): Promise<Relay> {
  const self = randomUUID();
  let client: Client;
  let retry: NodeJS.Timeout | undefined;
  let sending: Promise<unknown> = Promise.resolve();
  let closed = false;

  async function listen(): Promise<void> {
    client = new Client({ connectionString: url, connectionTimeoutMillis: 3000, keepAlive: true });
    client.on("error", () => undefined);
    client.once("end", () => {
      if (!closed) retry = setTimeout(() => void listen(), RECONNECT_MS);
    });
    client.on("notification", ({ payload = "" }) => {
      const { from, notices } = JSON.parse(payload) as { from: string; notices: Notice[] };
      if (from !== self) events.deliver(notices);
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      events.deliverToAll();
    } catch {
      await client.end();
    }
  }
  await listen();

  return {
    send(notices) {
      for (let start = 0; start < notices.length; start += NOTICES_PER_MESSAGE) {
        const payload = JSON.stringify({ from: self, notices: notices.slice(start, start + NOTICES_PER_MESSAGE) });
        // A lost notice only delays a dashboard until the next one.
        sending = sending
          .then(() => client.query("SELECT pg_notify($1, $2)", [CHANNEL, payload]))
          .catch(() => undefined);
      }
    },
    async close() {
      closed = true;
      clearTimeout(retry);
      await client.end();
    },
  };
}
