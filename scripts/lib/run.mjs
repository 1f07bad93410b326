import { spawn } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const inRoot = (...parts) => join(root, ...parts);

const quietEnv = { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };
const children = new Set();

function stopChildren(signal) {
  for (const child of children) child.kill(signal);
  process.exit(signal === "SIGINT" ? 130 : 143);
}

/** Runs a program to its end. With `capture` its output is returned instead of shown. */
export function run(command, args, { cwd = root, env, capture = false, shell = false } = {}) {
  const child = spawn(command, args, {
    cwd,
    shell,
    env: { ...process.env, ...quietEnv, ...env },
    stdio: capture ? ["ignore", "pipe", "pipe"] : "inherit",
  });
  // Only while a child runs: afterwards the server in this process handles signals itself.
  if (children.add(child).size === 1) process.on("SIGINT", stopChildren).on("SIGTERM", stopChildren);
  const output = { stdout: "", stderr: "" };
  child.stdout?.on("data", (chunk) => (output.stdout += chunk));
  child.stderr?.on("data", (chunk) => (output.stderr += chunk));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code) => resolve({ code: code ?? 1, ...output }));
  }).finally(() => {
    children.delete(child);
    if (children.size === 0) process.off("SIGINT", stopChildren).off("SIGTERM", stopChildren);
  });
}

/** Runs a program silently and returns its standard output. A failure throws all that it printed. */
export async function check(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, { ...options, capture: true });
  if (code !== 0) throw new Error(`${stdout}${stderr}\nFailed: ${[command, ...args].join(" ")}`);
  return stdout;
}

export function npm(args, options) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) return check(process.execPath, [cli, ...args], options);
  return check("npm", args, { ...options, shell: process.platform === "win32" });
}

/** Progress goes to standard error, which leaves standard output to the server and to `npm pack --json`. */
export function say(message) {
  console.error(message);
}

/** Runs a script's body, and reports a failure by its message alone. */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    say(error.message);
    for (const child of children) child.kill();
    process.exit(1);
  }
}

/** npm signals the shell that it runs a script in, and Debian's shell dies without passing the signal on. */
export function stopWithParent() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 100).unref();
}
