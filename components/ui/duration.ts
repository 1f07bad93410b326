const UNITS = [
  ["d", 86_400],
  ["h", 3600],
  ["m", 60],
  ["s", 1],
] as const;

/** The largest `parts` adjacent units of a duration, without zeros: "5h 59m", "2d", "0s". */
export function formatDuration(ms: number, parts = 2): string {
  let rest = Math.floor(Math.abs(ms) / 1000);
  const first = UNITS.findIndex(([, size]) => rest >= size);
  if (first < 0) return "0s";
  const shown: string[] = [];
  for (const [unit, size] of UNITS.slice(first, first + parts)) {
    if (rest >= size) shown.push(`${Math.floor(rest / size)}${unit}`);
    rest %= size;
  }
  return shown.join(" ");
}
