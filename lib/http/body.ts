import { MAX_DEPTH } from "@/lib/sandbox/limits";

/** The body cannot be used. Each API words this in its own error format. */
export class BadBody extends Error {
  constructor(
    readonly reason: "too_large" | "malformed",
    message: string,
  ) {
    super(message);
  }
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** Stops at the limit, also when the body is chunked. */
export async function readBody(request: Request, limit: number): Promise<Buffer> {
  const tooLarge = (): BadBody => new BadBody("too_large", `The body is larger than the limit of ${limit} bytes.`);
  if (request.method === "GET" || request.method === "HEAD") return Buffer.alloc(0);
  const declared = request.headers.get("content-length");
  if (Number(declared) > limit) throw tooLarge();
  try {
    // HTTP holds a body to its declared length, and this path is much quicker than a stream.
    if (declared !== null) return Buffer.from(await request.arrayBuffer());
    const chunks: Uint8Array[] = [];
    const reader = request.body?.getReader();
    for (let size = 0, next = await reader?.read(); next?.value; next = await reader?.read()) {
      if ((size += next.value.length) > limit) throw tooLarge();
      chunks.push(next.value);
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw error instanceof BadBody ? error : new BadBody("malformed", "The body ended early.");
  }
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth === 0 || Object.values(value).some((member) => isDeeperThan(member, depth - 1));
}

/** Undefined for an empty body. */
export function parseJson(body: Uint8Array): unknown {
  let value: unknown;
  try {
    const text = utf8.decode(body);
    if (text.trim() === "") return undefined;
    value = JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the body, which may hold a credential.
    const position = /at position \d+/.exec(String(error))?.[0];
    const fault = error instanceof SyntaxError ? `JSON${position ? ` (${position})` : ""}` : "UTF-8";
    throw new BadBody("malformed", `The body is not valid ${fault}.`);
  }
  if (isDeeperThan(value, MAX_DEPTH))
    throw new BadBody("malformed", `The body is nested deeper than ${MAX_DEPTH} levels.`);
  return value;
}
