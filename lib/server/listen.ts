import { once } from "node:events";
import type { Server, ServerResponse } from "node:http";
import { createServer, type AddressInfo, type Server as NetServer, type Socket } from "node:net";
import { DEFAULT_HOST } from "./defaults";

const DRAIN_MS = 10_000;

export interface Listener {
  port: number;
  /** Marks a reply that never ends by itself, so that `drain` ends it. */
  addStream(outgoing: ServerResponse): void;
  /** Stops accepting, lets the requests in progress finish, then closes every socket. */
  drain(): Promise<void>;
}

export async function listen(server: Server, host: string, port: number): Promise<Listener> {
  const sockets = new Set<Socket>();
  const streams = new Set<ServerResponse>();
  let active = 0;
  let onIdle: (() => void) | undefined;

  server.on("connection", (socket: Socket) => {
    sockets.add(socket.once("close", () => sockets.delete(socket)));
  });
  function onClose(this: ServerResponse): void {
    streams.delete(this);
    if (--active === 0) onIdle?.();
  }
  server.prependListener("request", (_incoming, outgoing) => {
    active++;
    if (onIdle) outgoing.shouldKeepAlive = false;
    outgoing.on("close", onClose);
  });

  const listeners = await bind(server, host, port).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(explain(cause, host, port), { cause });
  });

  return {
    port: (server.address() as AddressInfo).port,
    addStream(outgoing) {
      if (onIdle) outgoing.destroy();
      else if (!outgoing.closed) streams.add(outgoing);
    },
    async drain() {
      const idle = new Promise<void>((resolve) => (onIdle = resolve));
      const deadline = setTimeout(() => onIdle?.(), DRAIN_MS);
      for (const listener of listeners) listener.close();
      for (const stream of streams) stream.end();
      if (active > 0) await idle;
      clearTimeout(deadline);
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** On the default host it also takes ::1, which is where many resolvers send `localhost` and `*.localhost`. */
async function bind(server: Server, host: string, port: number): Promise<NetServer[]> {
  await once(server.listen({ port, host, backlog: 4096 }), "listening");
  if (host !== DEFAULT_HOST) return [server];
  const twin = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => server.emit("connection", socket));
  try {
    await once(twin.listen((server.address() as AddressInfo).port, "::1"), "listening");
    return [server, twin];
  } catch (error) {
    // Any other failure means that the machine has no IPv6.
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") return [server];
    await once(server.close(), "close");
    if (port === 0) return bind(server, host, port);
    throw error;
  }
}

function explain({ code, message }: NodeJS.ErrnoException, host: string, port: number): string {
  if (code === "EADDRINUSE")
    return `Port ${port} is already in use. Choose another with --port, or use --port 0 for a free one.`;
  if (code === "EACCES") return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
  return `Cannot listen on --host ${host}: ${message}`;
}
