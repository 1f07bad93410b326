import { BadLink, LINK_NOTICE } from "./notices";

const MAX_PARAMETERS = 100;
const MAX_POINTER_DEPTH = 8;

/** Every top-level member of a cart or a checkout, whether or not a link may set it. */
const UCP_ROOTS = new Set(
  (
    "line_items buyer context attribution discounts fulfillment signals payment cart_id currency id status totals " +
    "messages links policies actions order expires_at continue_url ucp"
  ).split(" "),
);

export const SENSITIVE =
  /token|secret|passw|credential|auth|session|cookie|mandate|signature|bearer|jwt|api.?key|card|cv[cv]|e.?mail|phone|(^|[^a-z])(key|otp|pin|sig|sid)$/i;

/** A JSON Pointer's tokens, and the value to put there. */
export type Field = [path: string[], value: string];

export interface LinkQuery {
  fields: Field[];
  continueTo?: string;
  /** What the destination's address keeps. */
  carried: URLSearchParams;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new BadLink("bad_query");
  }
}

/** Sorts the parameters into the destination, shopping state and the rest. Their order never matters. */
export function parseQuery(search: string): LinkQuery {
  const pairs = search.slice(1).split("&").filter(Boolean);
  if (pairs.length > MAX_PARAMETERS) throw new BadLink("too_large");
  const query: LinkQuery = { fields: [], carried: new URLSearchParams() };
  const written = new Set<string>();
  const claim = (pointer: string): void => {
    if (written.has(pointer)) throw new BadLink("ambiguous");
    written.add(pointer);
  };

  for (const pair of pairs) {
    const [rawName = "", ...rest] = pair.split("=");
    const name = decode(rawName.replaceAll("+", " "));
    if (name === "continue_to") {
      claim(name);
      query.continueTo = rest.join("=");
      continue;
    }
    const value = decode(rest.join("=").replaceAll("+", " "));
    if (/\p{Cc}/u.test(name + value)) throw new BadLink("bad_query");
    const pointer = name.replace(/^\/*/, "/");
    const path = pointer
      .split("/")
      .slice(1)
      .map((token) => token.replaceAll("~1", "/").replaceAll("~0", "~"));
    if (UCP_ROOTS.has(path[0] ?? "")) {
      claim(pointer);
      if (path.length <= MAX_POINTER_DEPTH) query.fields.push([path, value]);
    } else if (!SENSITIVE.test(name) && name !== LINK_NOTICE) query.carried.append(name, value);
  }

  for (const [[root, name = "", ...deeper], value] of query.fields) {
    const campaign = root === "attribution" && deeper.length === 0 && /^utm_[a-z]+$/.test(name);
    if (campaign && !query.carried.has(name)) query.carried.set(name, value);
  }
  return query;
}
