interface HttpCall {
  method: string;
  url: string;
  headers: Record<string, string>;
  /** Text goes as it is, and anything else as JSON. */
  body?: unknown;
}

/** What curl works out for itself. A copied value would be wrong as soon as the command is edited. */
const AUTOMATIC = new Set(["host", "connection", "content-length", "transfer-encoding", "accept-encoding", "expect"]);

/** A terminal acts on these when they are pasted, and no argument can hold a NUL. */
const CONTROL = /(?!\n)\p{Cc}/u;

/** One word for a POSIX shell, in which nothing expands. */
export function shellQuote(text: string): string {
  return /^[\w%+,./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function bodyText(body: unknown): string {
  if (body == null) return "";
  return typeof body === "string" ? body : JSON.stringify(body);
}

function printf(text: string): string {
  const format = text.replace(/[\p{Cc}\\%]|^-/gu, (character) =>
    [...new TextEncoder().encode(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
  return `printf ${shellQuote(format)}`;
}

export function toCurl({ method, url, headers, body }: HttpCall): string {
  const text = bodyText(body);
  const piped = CONTROL.test(text);
  const start = ["curl"];
  if (method === "HEAD") start.push("--head");
  else if (method !== (text ? "POST" : "GET")) start.push("-X", shellQuote(method));
  if (/[[\]{}]/.test(url)) start.push("--globoff");

  const lines = [[...start, shellQuote(url)].join(" ")];
  for (const [name, value] of Object.entries(headers)) {
    if (!AUTOMATIC.has(name.toLowerCase())) lines.push(`-H ${shellQuote(value ? `${name}: ${value}` : `${name};`)}`);
  }
  // Plain --data would read a file when the body starts with "@".
  if (text) lines.push(piped ? "--data-binary @-" : `--data-raw ${shellQuote(text)}`);
  return (piped ? `${printf(text)} | ` : "") + lines.join(" \\\n  ");
}
