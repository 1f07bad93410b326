import "reflect-metadata";
import { KeyObject, webcrypto, createPrivateKey } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isIP } from "node:net";
import { join } from "node:path";
import * as x509 from "@peculiar/x509";

const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const DAY_MS = 24 * 3600 * 1000;
const CA_DAYS = 3650;
/** Browsers refuse a server certificate that lasts over 398 days. */
const LEAF_DAYS = 365;
const crypto = webcrypto as Crypto;

/** A certificate and its private key, in PEM. */
export interface KeyPair {
  cert: string;
  key: string;
}

export interface CertificateAuthority {
  cert: string;
  /** The file that clients are told to trust. */
  certPath: string;
  issueServer(hosts: string[]): Promise<KeyPair>;
  issueClient(name: string): Promise<KeyPair>;
}

/** Opens the local certificate authority in `folder`, and makes it on first use. */
export async function openAuthority(folder: string): Promise<CertificateAuthority> {
  const bundlePath = join(folder, "ca-private.pem");
  const certPath = join(folder, "ca.pem");
  mkdirSync(folder, { recursive: true });
  if (!existsSync(bundlePath)) createOnce(bundlePath, await generateAuthority());
  const { issuer, signingKey } = await readAuthority(bundlePath);
  const cert = `${issuer.toString("pem")}\n`;
  if (!existsSync(certPath) || readFileSync(certPath, "utf8") !== cert) writeFileSync(certPath, cert);

  async function issue(name: string, extensions: x509.Extension[]): Promise<KeyPair> {
    const keys = await generateKeys();
    const leaf = await x509.X509CertificateGenerator.create(
      {
        ...validity(LEAF_DAYS),
        subject: new x509.Name([{ CN: [{ utf8String: name.slice(0, 64) }] }]),
        issuer: issuer.subjectName,
        publicKey: keys.publicKey,
        signingKey,
        signingAlgorithm: ALGORITHM,
        extensions: [
          new x509.BasicConstraintsExtension(false, undefined, true),
          new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
          await x509.AuthorityKeyIdentifierExtension.create(issuer.publicKey, false, crypto),
          ...extensions,
        ],
      },
      crypto,
    );
    return { cert: `${leaf.toString("pem")}\n`, key: toPem(keys.privateKey) };
  }

  return {
    cert,
    certPath,
    issueServer: (hosts) =>
      issue("ucp-sandbox server", [
        new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
        new x509.SubjectAlternativeNameExtension(
          hosts.map((value): x509.JsonGeneralName => ({ type: isIP(value) ? "ip" : "dns", value })),
        ),
      ]),
    issueClient: (name) => issue(name, [new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.clientAuth])]),
  };
}

async function generateAuthority(): Promise<string> {
  const keys = await generateKeys();
  const cert = await x509.X509CertificateGenerator.createSelfSigned(
    {
      ...validity(CA_DAYS),
      name: `CN=ucp-sandbox local CA ${crypto.randomUUID().slice(0, 8)}`,
      keys,
      signingAlgorithm: ALGORITHM,
      extensions: [
        new x509.BasicConstraintsExtension(true, 0, true),
        new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign | x509.KeyUsageFlags.cRLSign, true),
        await x509.SubjectKeyIdentifierExtension.create(keys.publicKey, false, crypto),
      ],
    },
    crypto,
  );
  return `${cert.toString("pem")}\n${toPem(keys.privateKey)}`;
}

async function readAuthority(path: string): Promise<{ issuer: x509.X509Certificate; signingKey: CryptoKey }> {
  const bundle = readFileSync(path, "utf8");
  try {
    const der = new Uint8Array(createPrivateKey(bundle).export({ type: "pkcs8", format: "der" }));
    const signingKey = await crypto.subtle.importKey("pkcs8", der, ALGORITHM, false, ["sign"]);
    return { issuer: new x509.X509Certificate(x509.PemConverter.decodeFirst(bundle)), signingKey };
  } catch (cause) {
    throw new Error(`${path} is damaged. Delete it to get a new certificate authority.`, { cause });
  }
}

/** Of several servers that start together, the first to link its file wins and all use that one. */
function createOnce(path: string, content: string): void {
  const draft = `${path}.${crypto.randomUUID()}`;
  writeFileSync(draft, content, { mode: 0o600 });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft);
  }
}

function generateKeys(): Promise<CryptoKeyPair> {
  return crypto.subtle.generateKey(ALGORITHM, true, ["sign", "verify"]);
}

function toPem(key: CryptoKey): string {
  return KeyObject.from(key).export({ type: "pkcs8", format: "pem" }).toString();
}

function validity(days: number): { notBefore: Date; notAfter: Date } {
  return { notBefore: new Date(Date.now() - DAY_MS), notAfter: new Date(Date.now() + days * DAY_MS) };
}
