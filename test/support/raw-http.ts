import { once } from "node:events";
import { request as plainRequest, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import { request as secureRequest, type RequestOptions } from "node:https";
import { text } from "node:stream/consumers";

export interface RawReply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** For what fetch cannot send: a Host of the test's choosing, an odd target, TLS options. */
export async function rawRequest(url: string, options: RequestOptions & { body?: string } = {}): Promise<RawReply> {
  const send = url.startsWith("https:") ? secureRequest : plainRequest;
  const request = send(url, { agent: false, ...options }).end(options.body);
  const [reply] = (await once(request, "response")) as [IncomingMessage];
  return { status: reply.statusCode ?? 0, headers: reply.headers, text: await text(reply) };
}
