import { STATUS_CODES } from "node:http";
import type { JournalEntry } from "@/lib/sandbox/journal-entry";
import { name as product, version } from "@/package.json";

type Message = JournalEntry["request"];

const NO_REPLY: Message = { headers: {}, body: null };

function pairs(entries: Iterable<[string, string]>): { name: string; value: string }[] {
  return [...entries].map(([name, value]) => ({ name, value }));
}

function contentOf({ headers, body }: Message): { mimeType: string; text: string } {
  const text = body === null ? "" : typeof body === "string" ? body : JSON.stringify(body);
  return { mimeType: headers["content-type"] ?? "", text };
}

// The journal keeps masked copies, so the sizes on the wire are unknown.
function shared({ headers }: Message): object {
  return {
    httpVersion: "HTTP/1.1",
    cookies: [],
    headers: pairs(Object.entries(headers)),
    headersSize: -1,
    bodySize: -1,
  };
}

function toHarEntry(entry: JournalEntry): object {
  const { method, url, status, request } = entry;
  const response = entry.response ?? NO_REPLY;
  const content = contentOf(response);
  return {
    startedDateTime: entry.at,
    time: entry.duration_ms,
    request: {
      method,
      url,
      ...shared(request),
      queryString: pairs(new URLSearchParams(url.split("?")[1])),
      postData: request.body === null ? undefined : contentOf(request),
    },
    response: {
      status,
      statusText: STATUS_CODES[status] ?? "",
      ...shared(response),
      content: { size: Buffer.byteLength(content.text), ...content },
      redirectURL: response.headers.location ?? "",
    },
    cache: {},
    timings: { send: 0, wait: entry.duration_ms, receive: 0 },
    _id: entry.id,
    _operation: entry.operation,
    _scenario: entry.scenario,
  };
}

/** HTTP Archive 1.2, which a browser's network panel can open. */
export function toHar(entries: JournalEntry[]): object {
  return { log: { version: "1.2", creator: { name: product, version }, entries: entries.map(toHarEntry) } };
}
