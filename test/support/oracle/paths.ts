import type { Documents } from "./documents";
import { at, list } from "./json";

type Step = string | number;

/** Each message's path must resolve, or end in missing members that the schemas declare there. */
export function pathFaults(documents: Documents, schemas: string[], body: unknown): string[] {
  return list(at(body, "messages")).flatMap((message, index) => {
    const path = at(message, "path");
    if (typeof path !== "string") return [];
    const fault = faultOf(documents, schemas, body, path);
    return fault ? [`$.messages[${index}].path ${path} ${fault}`] : [];
  });
}

function faultOf(documents: Documents, schemas: string[], body: unknown, path: string): string | undefined {
  const steps = parse(path);
  if (!steps) return "is not a singular RFC 9535 path";
  let value = body;
  let references = schemas;
  for (const step of steps) {
    value = at(value, step);
    const pointer = typeof step === "number" ? "items" : `properties/${step}`;
    const branches = references.flatMap((reference) => branchesOf(documents, reference));
    references = documents.existing(...branches.map((branch) => `${branch}/${pointer}`));
    if (value !== undefined) continue;
    // The spec has a refused selection named at the attempted method, in a checkout that stays as it was.
    if (typeof step === "number" && steps.at(-1) === "selected_destination_id") continue;
    if (typeof step === "number") return `points at element ${step}, which is not there`;
    if (references.length === 0) return `names "${step}", which is neither there nor in the schema`;
  }
  return undefined;
}

function parse(path: string): Step[] | undefined {
  const matches = [...path.slice(1).matchAll(/\.([A-Za-z_]\w*)|\[(\d+)\]|\['([^']*)'\]|\["([^"]*)"\]/g)];
  if (path !== `$${matches.map(([text]) => text).join("")}`) return undefined;
  return matches.map(([, name, index, single, double]) => name ?? single ?? double ?? Number(index));
}

/** A schema and every schema that it is composed of. */
function branchesOf(documents: Documents, reference: string): string[] {
  const schema = documents.resolve(reference);
  if (!schema) return [];
  const parts = ["allOf", "anyOf", "oneOf"].flatMap((keyword) =>
    list(at(schema, keyword)).map((_, index) => `${reference}/${keyword}/${index}`),
  );
  const target = at(schema, "$ref");
  if (typeof target === "string") {
    const { href } = new URL(target, reference);
    parts.push(href.includes("#") ? href : `${href}#`);
  }
  return [reference, ...[...parts, `${reference}/then`].flatMap((part) => branchesOf(documents, part))];
}
