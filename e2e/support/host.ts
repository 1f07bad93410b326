// A host application on an origin of its own. The test plays its part, one message at a time.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { FrameLocator, Page } from "@playwright/test";
import type { Json } from "@/test/support/agent";
import { expectValidRpc } from "@/test/support/oracle";
import { expect, test as base } from "./store";

const HOST_PAGE = `<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">`;

declare global {
  interface Window {
    heard(message: Json, via: string): void;
    port?: MessagePort;
  }
}

export class Host {
  /** Everything that the framed page has sent, with `via`: its origin, or "port". */
  readonly messages: Json[] = [];
  readonly frame: FrameLocator;
  release = "2026-08-25";
  private taken = 0;

  constructor(
    private readonly page: Page,
    readonly origin: string,
  ) {
    this.frame = page.frameLocator("#store");
  }

  get methods(): string[] {
    return this.messages.map(({ method }) => method);
  }

  /** Frames a page as the spec tells hosts to, in place of any earlier one. */
  async show(url: string, query: Record<string, string> = {}): Promise<void> {
    await this.page.evaluate(
      (src) => {
        document.querySelector("#store")?.remove();
        window.port = undefined;
        const frame = Object.assign(document.createElement("iframe"), {
          id: "store",
          title: "Store",
          width: "900",
          height: "680",
        });
        Object.assign(frame, { sandbox: "allow-scripts allow-forms allow-same-origin", credentialless: true, src });
        window.onmessage = ({ source, data, origin }) => source === frame.contentWindow && window.heard(data, origin);
        document.body.append(frame);
      },
      `${url}?${new URLSearchParams(query)}`,
    );
  }

  /** The next message of that method, after the one last taken. */
  async next(method: string): Promise<Json> {
    await expect.poll(() => this.methods.slice(this.taken), { intervals: [20] }).toContain(method);
    this.taken = this.methods.indexOf(method, this.taken) + 1;
    return this.messages[this.taken - 1];
  }

  success(more: object = {}): object {
    return { ucp: { version: this.release, status: "success" }, ...more };
  }

  failure(code: string, severity: string): object {
    return {
      ucp: { version: this.release, status: "error" },
      messages: [{ type: "error", code, content: `The host says ${code}.`, severity }],
    };
  }

  /** Waits for a request and answers it. With `upgrade`, the answer carries a port. */
  async answer(method: string, result: object = this.success(), upgrade = false): Promise<Json> {
    const request = await this.next(method);
    if (!method.startsWith("action.")) expectValidRpc(this.release, method, { result });
    await this.page.evaluate(
      ({ response, upgrade }) => {
        const frame = document.querySelector<HTMLIFrameElement>("#store")!;
        if (window.port) return window.port.postMessage(response);
        const targetOrigin = new URL(frame.src).origin;
        if (!upgrade) return frame.contentWindow!.postMessage(response, targetOrigin);
        const { port1, port2 } = new MessageChannel();
        window.port = port1;
        port1.onmessage = ({ data }) => window.heard(data, "port");
        frame.contentWindow!.postMessage(
          { ...response, result: { ...response.result, upgrade: { port: port2 } } },
          { targetOrigin, transfer: [port2] },
        );
      },
      { response: { jsonrpc: "2.0", id: request.id, result }, upgrade },
    );
    return request;
  }
}

export const test = base.extend<{ host: Host }>({
  host: async ({ page }, provide) => {
    const server = createServer((_, response) => response.setHeader("content-type", "text/html").end(HOST_PAGE));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const host = new Host(page, `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    await page.exposeFunction("heard", (message: Json, via: string) => host.messages.push({ ...message, via }));
    await page.goto(host.origin);
    await provide(host);
    server.close();
    server.closeAllConnections();

    for (const { jsonrpc, id, method, params } of host.messages) {
      expect(jsonrpc).toBe("2.0");
      expect(id !== undefined, `${method} has an id only if it is a request`).toBe(
        /(ready|auth|_request)$/.test(method),
      );
      expectValidRpc(host.release, method, { params });
    }
  },
});
