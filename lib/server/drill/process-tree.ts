import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";

type Kin = [pid: number, parent: number];

/** Slim containers have /proc and no ps, and macOS the reverse. */
function allProcesses(): Kin[] {
  if (!existsSync("/proc/self/stat")) {
    const table = spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" }).stdout ?? "";
    return [...table.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)]);
  }
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid): Kin[] => {
      try {
        const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
        return [[Number(pid), Number(stat.slice(stat.lastIndexOf(")")).split(" ")[2])]];
      } catch {
        return [];
      }
    });
}

function kill(target: number): void {
  try {
    process.kill(target, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
}

/** Kills what is left in the process group of a leader that has ended. */
export function killGroup(leader: number): void {
  if (process.platform !== "win32") kill(-leader);
}

/** Kills a group's leader, its group, and descendants that have left the group, as a browser does. */
export function killTree(leader: number): void {
  if (process.platform === "win32") return void spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"]);
  const processes = allProcesses();
  const tree = new Set([leader]);
  for (const member of tree) for (const [pid, parent] of processes) if (parent === member) tree.add(pid);
  killGroup(leader);
  for (const pid of tree) kill(pid);
}
