"use client";

import { useEffect, useState } from "react";
import { Channel, errorResponse, hasHost } from "@/lib/embedded/channel";

const BRIDGE = "EmbeddedActionProtocol";

export type Ending = "done" | { code: string; content: string };

type Handshake = { status: "waiting" | "alone" | "refused" } | { status: "ready"; channel: Channel };

/** Shakes hands with the platform that shows an action's page, and tells it once how the page ended. */
export function useActionHost(id: string, version: string, ending: Ending | undefined): Handshake["status"] {
  const [handshake, setHandshake] = useState<Handshake>({ status: "waiting" });

  useEffect(() => {
    let opened: Channel | undefined;
    // The delay keeps React's rehearsal of effects off the wire.
    const timer = setTimeout(() => {
      if (!hasHost(BRIDGE)) return setHandshake({ status: "alone" });
      const channel = (opened = new Channel(BRIDGE));
      channel.request("action.ready", { id, version }).then(
        () => setHandshake({ status: "ready", channel }),
        () => setHandshake({ status: "refused" }),
      );
    });
    return () => {
      clearTimeout(timer);
      opened?.close();
    };
  }, [id, version]);

  useEffect(() => {
    if (handshake.status !== "ready" || !ending) return;
    const { channel } = handshake;
    if (ending === "done") channel.notify("action.done", { id });
    else channel.notify("action.error", { id, error: errorResponse(version, ending.code, ending.content) });
    channel.close();
  }, [handshake, ending, id, version]);

  return handshake.status;
}
