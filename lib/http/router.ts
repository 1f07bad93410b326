import { Hono } from "hono";
import type { Runtime } from "@/lib/sandbox/runtime";
import type { Connection } from "./connection";
import type { Site } from "./site";

/** What a handler knows besides the request. */
export interface Scene {
  runtime: Runtime;
  site: Site;
  connection: Connection;
}

export type Router = Hono<{ Bindings: Scene }>;

/** Its routes match the path without any `/s/{name}` prefix, and find the scene in `c.env`. */
export function router(): Router {
  return new Hono<{ Bindings: Scene }>({ getPath: (_, options) => options?.env?.site.path ?? "/" });
}
