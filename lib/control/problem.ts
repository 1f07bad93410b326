import { STATUS_CODES } from "node:http";
import { z } from "zod";
import { NotFound, Refusal } from "@/lib/commerce/messages";
import { Conflict, DatabaseUnavailable } from "@/lib/db/errors";
import { BadBody } from "@/lib/http/body";
import { UnknownSandbox } from "@/lib/sandbox/sandbox";

export const problemSchema = z.looseObject({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe("Stable, for programs."),
  detail: z.string(),
  errors: z.array(z.looseObject({ field: z.string().optional(), detail: z.string() })).optional(),
});

export type ProblemDocument = z.infer<typeof problemSchema>;

/** Throw one from a handler to answer with an RFC 9457 document. `members` are added to it. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly members: Record<string, unknown> = {},
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }
}

const MAX_ERRORS = 20;

export function invalidFields(...all: { field: string; detail: string }[]): Problem {
  const errors = all.slice(0, MAX_ERRORS);
  const detail = errors.map(({ field, detail }) => `${field}: ${detail.replace(/\.?$/, ".")}`).join(" ");
  return new Problem(400, "invalid_request", detail, { errors });
}

function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof UnknownSandbox) return new Problem(404, "unknown_sandbox", error.message);
  if (error instanceof NotFound) return new Problem(404, "not_found", error.message);
  if (error instanceof Refusal) return new Problem(409, error.messages[0]?.code ?? "conflict", error.message);
  if (error instanceof Conflict) return new Problem(409, "conflict", "The sandbox changed meanwhile. Try again.");
  if (error instanceof BadBody) {
    if (error.reason === "malformed") return new Problem(400, "invalid_json", error.message);
    // The rest of the body stays unread, so the connection cannot be used again.
    return new Problem(413, "payload_too_large", error.message, {}, { connection: "close" });
  }
  if (error instanceof DatabaseUnavailable) {
    return new Problem(503, "unavailable", "The database is unavailable. Try again.", {}, { "retry-after": "1" });
  }
  console.error(error);
  return new Problem(500, "internal_error", "The server failed. Its log has the cause.");
}

export function problemResponse(error: unknown): Response {
  const { status, code, message, members, headers } = toProblem(error);
  return Response.json(
    { type: "about:blank", title: STATUS_CODES[status], status, code, detail: message, ...members },
    { status, headers: { "content-type": "application/problem+json", "cache-control": "no-store", ...headers } },
  );
}
