import type { X509Certificate } from "node:crypto";

/** What only the server that holds the socket can know or do. */
export interface Connection {
  remoteAddress: string | undefined;
  clientCertificate?: X509Certificate;
  /** Resets the socket without a reply. */
  cut(): void;
}
