/** An MCP tool's result repeats its structured content as text. The journal stores that once, which halves the entry. */
import { dig, isObject } from "@/lib/ucp/json";

const COPY = ',"content":[{"type":"text","text":';
const STAND_IN = "structuredContent";

/** The last member of a tool's result. */
export function textCopyOf(json: string): string {
  return `${COPY}${JSON.stringify(json)}}]`;
}

export function withoutTextCopy(body: string): string {
  const at = body.endsWith('}"}]}}') ? body.lastIndexOf(COPY) : -1;
  return at < 0 ? body : `${body.slice(0, at)},"content":"${STAND_IN}"}}`;
}

export function restoreTextCopy(reply: unknown): void {
  const result = dig(reply, "result");
  if (isObject(result) && result.content === STAND_IN) {
    result.content = [{ type: "text", text: JSON.stringify(result.structuredContent) }];
  }
}
