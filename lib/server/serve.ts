import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { banner } from "./banner";
import type { Flags } from "./flags";
import { startServer } from "./start";

/** Runs the server until a signal asks it to stop. */
export async function serve(flags: Flags): Promise<void> {
  if (!flags.db) mkdirSync(flags.dataDir, { recursive: true });
  const server = await startServer({
    ...flags,
    db: flags.db ?? join(flags.dataDir, "sandbox.db"),
    offline: flags.offline ?? false,
    allowHosts: flags.allowHost,
  });
  // npm passes on the signal that the terminal has already sent, so a repeat must not cut the drain short.
  await new Promise((resolve) => {
    process.on("SIGTERM", resolve).on("SIGINT", resolve);
    console.log(banner(server, flags));
  });
  await server.close();
  // Next.js leaves timers and watchers behind.
  process.exit(0);
}
