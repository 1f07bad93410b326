import { statSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { useFolder } from "@/test/support/wire";
import { checkpointInBackground } from "./checkpointer";

const folder = useFolder();

test("moves the log into the file while another connection stays open, and stops", async () => {
  const path = join(folder, "store.db");
  const db = new Database(path);
  db.exec("PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0; CREATE TABLE t AS SELECT zeroblob(1000000)");
  expect(statSync(path).size).toBeLessThan(1_000_000);
  const stop = checkpointInBackground(path);
  await expect.poll(() => statSync(path).size, { timeout: 30_000 }).toBeGreaterThan(1_000_000);
  await stop();
  db.close();
  // The last connection to close removes the log.
  expect(statSync(`${path}-wal`, { throwIfNoEntry: false })).toBeUndefined();
});
