/** What the table of routes shares with the client. Nothing here names the server's own types. */
import type { z } from "zod";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
export type SandboxPath = "/api/sandboxes/{name}";

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamNames<Rest> : never;
export type PathParams<Path> = Record<ParamNames<Path>, string>;

/** A body that is taken as bytes. */
export interface Upload {
  mediaTypes: readonly string[];
  maxBytes: number;
}

export interface RouteSpec {
  method: Method;
  /** With parameters in braces. */
  path: string;
  summary: string;
  description?: string;
  /** Use plain number and boolean schemas: the text of the URL is converted to suit them. */
  query?: z.ZodObject;
  /** An empty JSON body counts as `{}`. */
  body?: z.ZodType | Upload;
  /** A schema for JSON, or the media types of a `Response` that the handler makes itself. Absent is 204. */
  response?: z.ZodType | readonly string[];
  status?: 201 | 202;
  handler(call: never): unknown;
}

export interface Route<Key extends string, Query, Body, Reply> extends RouteSpec {
  /** Never set. It carries the types to the client. */
  types?: { key: Key; query: Query; body: Body; reply: Reply };
}
