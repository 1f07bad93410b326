import type { Documents } from "./documents";
import { at, list, listedCapabilities } from "./json";

export function profileFaults(documents: Documents, party: "business" | "platform", body: unknown): string[] {
  // The party's own branch: in 2026-01-23 a complete profile matches both sides of the root `oneOf`.
  const [profile = ""] = documents.existing(
    documents.uri(`schemas/profile.json#/$defs/${party}_schema`),
    documents.uri(`schemas/discovery/profile.json#/$defs/${party}_profile`),
    documents.uri("schemas/discovery/profile.json"),
  );
  const capabilityFaults = listedCapabilities(body).flatMap(([name, entry]) => {
    const path = `$.ucp.capabilities['${name}']`;
    const uri = documents.capabilities.get(name);
    // Identity linking had no schema in January, and the caller's own capabilities have none here.
    if (!uri) return [];
    const config = at(entry, "config");
    const configSchemas = documents.existing(`${uri}#/$defs/${party}_schema`, `${uri}#/$defs/${party}_config`);
    return [
      ...documents.existing(`${uri}#/$defs/${name}/${party}_schema`).flatMap((it) => documents.faults(it, entry, path)),
      ...(config ? configSchemas : []).flatMap((it) => documents.faults(it, config, `${path}.config`)),
    ];
  });
  const keys = [...list(at(body, "keys")), ...list(at(body, "signing_keys"))];
  return [
    ...documents.faults(profile, body),
    ...capabilityFaults,
    ...(keys.some((key) => at(key, "d")) ? ["the profile publishes a private key"] : []),
  ];
}
