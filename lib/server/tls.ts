import { readFileSync } from "node:fs";
import type { ServerOptions } from "node:https";
import { createSecureContext, type SecureContext } from "node:tls";
import { LRUCache } from "lru-cache";
import { bareHost } from "@/lib/security/addresses";
import type { CertificateAuthority, KeyPair } from "@/lib/security/certificates";

export interface TlsSettings {
  host: string;
  publicUrl?: string;
  tlsCert?: string;
  tlsKey?: string;
}

/** TLS 1.3 with the operator's certificate, or else with ones from the local authority. */
export async function tlsOptions(authority: CertificateAuthority, settings: TlsSettings): Promise<ServerOptions> {
  // Naming our authority keeps browsers from offering unrelated client certificates.
  const shared = { minVersion: "TLSv1.3", ca: authority.cert } as const;
  // A client certificate is optional here. Each sandbox decides whether it needs one, and which.
  const server = { ...shared, requestCert: true, rejectUnauthorized: false };
  if (settings.tlsCert || settings.tlsKey) return { ...server, ...readOwnPair(settings) };

  const parents = ["localhost", ...(settings.publicUrl ? [bareHost(new URL(settings.publicUrl).hostname)] : [])];
  const hosts = new Set([...parents, "*.localhost", "127.0.0.1", "::1", settings.host]);
  // Most clients refuse a wildcard directly under a top-level name, so each sandbox's host gets its own certificate.
  const contexts = new LRUCache<string, SecureContext>({
    max: 1000,
    ignoreFetchAbort: true,
    fetchMethod: async (name) => createSecureContext({ ...shared, ...(await authority.issueServer([name])) }),
  });
  return {
    ...server,
    ...(await authority.issueServer([...hosts])),
    SNICallback(name, callback) {
      const parent = /^[\w-]{1,63}\.(.+)$/.exec(name.toLowerCase())?.[1];
      if (!parent || !parents.includes(parent)) return callback(null);
      contexts.fetch(name.toLowerCase()).then((context) => callback(null, context), callback);
    },
  };
}

function readOwnPair({ tlsCert, tlsKey }: TlsSettings): KeyPair {
  if (!tlsCert || !tlsKey) throw new Error("--tls-cert and --tls-key must be given together.");
  try {
    const pair = { cert: readFileSync(tlsCert, "utf8"), key: readFileSync(tlsKey, "utf8") };
    createSecureContext(pair);
    return pair;
  } catch (cause) {
    throw new Error(`Cannot use --tls-cert ${tlsCert} with --tls-key ${tlsKey}: ${(cause as Error).message}`, {
      cause,
    });
  }
}
