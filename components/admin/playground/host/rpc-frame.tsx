"use client";

import { useEffectEvent, useLayoutEffect, useRef, type ComponentProps, type ReactNode } from "react";
import { isObject, type JsonObject } from "@/lib/ucp/json";
import type { MessageEntry } from "../agent/session";

const SANDBOX = "allow-scripts allow-forms allow-same-origin";

export interface Incoming {
  method: string;
  params: JsonObject;
  /** Does nothing for a notification, which has no answer. */
  answer(reply: { result: JsonObject } | { error: { code: number; message: string } }): void;
  /** Answers with a port for all later messages. Undefined once on that port. */
  upgrade?(result: JsonObject): void;
}

export const UNKNOWN_METHOD = { error: { code: -32601, message: "The host has no such method." } };

interface RpcFrameProps extends ComponentProps<"iframe"> {
  src: string;
  title: string;
  log(entry: MessageEntry): void;
  onMessage(message: Incoming): void;
}

/** A frame that speaks JSON-RPC. It hears only its own window, and only from the origin of `src`. */
export function RpcFrame({ log, onMessage, ...frame }: RpcFrameProps): ReactNode {
  const ref = useRef<HTMLIFrameElement>(null);
  const deliver = useEffectEvent(onMessage);
  const record = useEffectEvent(log);
  const { origin } = new URL(frame.src);

  useLayoutEffect(() => {
    const page = ref.current?.contentWindow;
    let channel: MessageChannel | undefined;

    function receive(message: unknown, port?: MessagePort): void {
      if (!isObject(message) || message.jsonrpc !== "2.0" || typeof message.method !== "string") return;
      const { id, method, params } = message;
      record({ from: "page", method, message });

      const answer: Incoming["answer"] = (reply) => {
        if (id === undefined) return;
        const response = { jsonrpc: "2.0", id, ...reply };
        record({ from: "host", method, message: response });
        if (port) port.postMessage(response);
        else page?.postMessage(response, origin);
      };
      const upgrade = (result: JsonObject): void => {
        channel?.port1.close();
        const { port1, port2 } = (channel = new MessageChannel());
        port1.onmessage = ({ data }) => receive(data, port1);
        const offering = (offered: unknown): JsonObject => ({
          jsonrpc: "2.0",
          id,
          result: { ...result, upgrade: { port: offered } },
        });
        record({ from: "host", method, message: offering("[MessagePort]") });
        page?.postMessage(offering(port2), origin, [port2]);
      };
      deliver({ method, params: isObject(params) ? params : {}, answer, upgrade: port ? undefined : upgrade });
    }

    function listen(event: MessageEvent): void {
      if (event.source === page && event.origin === origin) receive(event.data);
    }

    window.addEventListener("message", listen);
    return () => {
      window.removeEventListener("message", listen);
      channel?.port1.close();
    };
  }, [origin]);

  return <iframe ref={ref} sandbox={SANDBOX} {...frame} />;
}
