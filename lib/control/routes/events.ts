import { TOPICS } from "@/lib/db/events";
import { MAX_EVENT_STREAMS } from "@/lib/sandbox/limits";
import type { Runtime } from "@/lib/sandbox/runtime";
import { Problem } from "../problem";
import { sandboxRoute } from "../route";

const HEARTBEAT_MS = 15_000;
const MAX_BACKLOG = 1000;
const HEADERS = {
  "content-type": "text/event-stream",
  "cache-control": "no-store, no-transform",
  "x-accel-buffering": "no",
};

const openStreams = new WeakMap<Runtime, Set<unknown>>();

function eventStream(runtime: Runtime, sandbox: string, gone: AbortSignal): ReadableStream<Uint8Array> {
  const open = openStreams.get(runtime) ?? new Set();
  openStreams.set(runtime, open);
  if (open.size >= MAX_EVENT_STREAMS) {
    const detail = `A server holds at most ${MAX_EVENT_STREAMS} event streams. Close one first.`;
    throw new Problem(503, "too_many_streams", detail, {}, { "retry-after": "5" });
  }

  const signals = [runtime.closing, gone];
  let release: () => void;
  return new ReadableStream({
    start(controller) {
      function end(): void {
        release();
        controller.close();
      }
      // A reader that has stalled is dropped. It reconnects and reads everything again.
      function send(text: string): void {
        if ((controller.desiredSize ?? 0) < -MAX_BACKLOG) end();
        else controller.enqueue(Buffer.from(text));
      }
      const unsubscribe = runtime.db.events.subscribe(sandbox, (topic) =>
        send(`event: ${topic}\ndata: ${JSON.stringify({ sandbox, topic })}\n\n`),
      );
      const heartbeat = setInterval(send, HEARTBEAT_MS, ": heartbeat\n\n").unref();
      release = () => {
        unsubscribe();
        clearInterval(heartbeat);
        open.delete(controller);
        for (const signal of signals) signal.removeEventListener("abort", end);
      };
      open.add(controller);
      for (const signal of signals) signal.addEventListener("abort", end);
      send("retry: 1000\n\n");
      if (signals.some(({ aborted }) => aborted)) end();
    },
    cancel: () => release(),
  });
}

export const eventRoutes = [
  sandboxRoute({
    method: "GET",
    path: "/events",
    summary: "Follow the changes",
    description: `Each event is named for what changed: ${TOPICS.join(", ")}. After \`sandbox\`, anything may have.`,
    response: ["text/event-stream"],
    handler: ({ runtime, sandbox, request }) =>
      new Response(request.method === "HEAD" ? null : eventStream(runtime, sandbox.name, request.signal), {
        headers: HEADERS,
      }),
  }),
];
