/** JSON-RPC between a page and its host: over postMessage, a transferred port, or a native app's bridge. */

export type Fields = Record<string, unknown>;

interface Bridge {
  postMessage(message: string): void;
}

/** The host said no, by a JSON-RPC error or by an error result. */
export class HostError extends Error {
  constructor(
    readonly code: string,
    content: string,
    readonly recoverable = false,
  ) {
    super(content);
  }
}

/** Reads into what a host sent, which may be of any shape. */
export function dig(value: unknown, ...path: (string | number)[]): unknown {
  return path.reduce((at, key) => (typeof at === "object" && at !== null ? (at as Fields)[key] : undefined), value);
}

/** The protocol's error envelope. */
export function errorResponse(version: string, code: string, content: string, continueUrl?: string): Fields {
  return {
    ucp: { version, status: "error" },
    messages: [{ type: "error", code, content, severity: "unrecoverable" }],
    ...(continueUrl && { continue_url: continueUrl }),
  };
}

function parsed(data: unknown): unknown {
  try {
    return typeof data === "string" ? JSON.parse(data) : data;
  } catch {
    return undefined;
  }
}

function failureIn(response: unknown): HostError | undefined {
  const error = dig(response, "error");
  if (error)
    return new HostError(String(dig(error, "code")), String(dig(error, "message") ?? "The app reported an error."));
  if (dig(response, "result", "ucp", "status") !== "error") return undefined;
  const message = dig(response, "result", "messages", 0);
  const content = String(dig(message, "content") ?? "The app reported an error.");
  return new HostError(String(dig(message, "code")), content, dig(message, "severity") === "recoverable");
}

function nativeHost(bridge: string): Bridge | undefined {
  const name = `${bridge}Consumer`;
  return (dig(window, name) ?? dig(window, "webkit", "messageHandlers", name)) as Bridge | undefined;
}

export function hasHost(bridge: string): boolean {
  return window.parent !== window || nativeHost(bridge) !== undefined;
}

export class Channel {
  private readonly waiting = new Map<string, (response: unknown) => void>();
  private issued = 0;
  private post: (message: Fields) => void = () => {};
  private detach: () => void = () => {};

  constructor(bridge: string) {
    const native = nativeHost(bridge);
    if (native) this.useBridge(bridge, native);
    else this.useParent();
  }

  notify(method: string, params: Fields): void {
    this.post({ jsonrpc: "2.0", method, params });
  }

  /** Resolves with the result, or rejects with a `HostError`. */
  request(method: string, params: Fields): Promise<unknown> {
    const id = `${method.split(".").at(-1)}_${++this.issued}`;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (response) => {
        const failure = failureIn(response);
        if (failure) reject(failure);
        else resolve(dig(response, "result"));
      });
      this.post({ jsonrpc: "2.0", id, method, params });
    });
  }

  /** From now on the port is the only way in or out. */
  upgrade(port: MessagePort): void {
    this.detach();
    port.onmessage = ({ data }) => this.receive(data);
    this.post = (message) => port.postMessage(message);
    this.detach = () => (port.onmessage = null);
  }

  close(): void {
    this.detach();
    this.post = () => {};
  }

  private useBridge(name: string, host: Bridge): void {
    Object.assign(window, { [name]: { postMessage: (data: unknown) => this.receive(data) } });
    this.post = (message) => host.postMessage(JSON.stringify(message));
    this.detach = () => Reflect.deleteProperty(window, name);
  }

  /** Where the browser hides the parent's origin, its first message fixes it. Until then nothing sent is private. */
  private useParent(): void {
    const told = window.location.ancestorOrigins?.[0];
    let origin = told === "null" ? undefined : told;
    const listen = (event: MessageEvent): void => {
      if (event.source === window.parent && event.origin === (origin ??= event.origin)) this.receive(event.data);
    };
    window.addEventListener("message", listen);
    // An opaque origin, such as a file's, cannot be named as a target.
    this.post = (message) => window.parent.postMessage(message, origin?.startsWith("http") ? origin : "*");
    this.detach = () => window.removeEventListener("message", listen);
  }

  private receive(data: unknown): void {
    const message = parsed(data);
    const id = dig(message, "id");
    if (dig(message, "jsonrpc") !== "2.0" || id === undefined) return;
    if (dig(message, "method") !== undefined) {
      this.post({ jsonrpc: "2.0", id, error: { code: -32601, message: "The embedded page takes no requests." } });
      return;
    }
    const settle = this.waiting.get(String(id));
    this.waiting.delete(String(id));
    settle?.(message);
  }
}
