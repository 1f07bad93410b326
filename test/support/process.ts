import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";

export interface Launched {
  url: string;
  child: ChildProcess;
  /** Its exit code, or the signal that ended it. */
  ended: Promise<number | string>;
}

/** The built command in a process of its own, which `npm test` or `npm run build` has brought up to date. */
export async function launch(db: string, port = 0): Promise<Launched> {
  const args = ["dist/cli.js", "--offline", "--db", db, "--port", String(port)];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = once(child, "exit").then(([code, signal]) => code ?? signal);
  const [banner] = await Promise.race([once(child.stdout, "data"), ended.then(() => ["It did not start."])]);
  const listening = /http:\/\/localhost:(\d+)/.exec(String(banner));
  if (!listening) throw new Error(String(banner));
  return { url: `http://127.0.0.1:${listening[1]}`, child, ended };
}
