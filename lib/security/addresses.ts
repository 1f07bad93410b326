import ipaddr from "ipaddr.js";

export type AddressKind = "loopback" | "special" | "public";

const GLOBAL_UNICAST = ipaddr.parseCIDR("2000::/3");
const RESERVED_NAME = /(^|\.)(example|test|invalid|example\.(com|net|org))$/;

/** A URL's hostname without IPv6 brackets or the root's dot. */
export function bareHost(hostname: string): string {
  return hostname.toLowerCase().replace(/^\[|\]$|\.$/g, "");
}

/** Sorts an IP address by RFC 6890. Anything that does not parse counts as special-use. */
export function classifyAddress(address: string): AddressKind {
  if (!ipaddr.isValid(address)) return "special";
  const parsed = ipaddr.process(address);
  if (parsed.range() === "loopback") return "loopback";
  const allocated = parsed.kind() === "ipv4" || parsed.match(GLOBAL_UNICAST);
  return allocated && parsed.range() === "unicast" ? "public" : "special";
}

export function isLocalhostName(hostname: string): boolean {
  return /(^|\.)localhost$/.test(bareHost(hostname));
}

export function isLoopbackHost(hostname: string): boolean {
  return isLocalhostName(hostname) || classifyAddress(bareHost(hostname)) === "loopback";
}

/** Names that RFC 2606 keeps for documentation. The spec's examples use them. */
export function isReservedName(hostname: string): boolean {
  return RESERVED_NAME.test(bareHost(hostname));
}
