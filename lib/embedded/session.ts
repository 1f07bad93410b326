import { BINDINGS, type Delegation, type Embedding } from "./bindings";
import { Channel, dig, errorResponse, type Fields, type HostError } from "./channel";

export interface Authorization {
  /** The kind of credential that the store insists on, if any. */
  type?: string;
  accepts(credential: string): Promise<boolean>;
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The store's side of one embedded cart or checkout. After an error or the completion it sends nothing. */
export class Session {
  private readonly channel: Channel;
  private readonly binding;
  private reported?: Fields;

  constructor(
    private readonly embedding: Embedding,
    /** Where the buyer can go on without the host. */
    private readonly continueUrl: string,
  ) {
    this.binding = BINDINGS[embedding.kind];
    this.channel = new Channel(this.binding.bridge);
  }

  /** Resolves with the host's answer to the handshake. Rejects when the session cannot go on. */
  async open(authorization: Authorization): Promise<unknown> {
    const { delegate, credential, version } = this.embedding;
    const params = { delegate, ...(authorization.type && !credential && { auth: { type: authorization.type } }) };
    let answer: unknown;
    try {
      answer = await this.request("ready", params);
      const port = dig(answer, "upgrade", "port");
      if (port instanceof MessagePort) {
        this.channel.upgrade(port);
        answer = await this.request("ready", params);
      }
    } catch (error) {
      this.close();
      throw error;
    }
    const confirmed = dig(answer, "ucp", "version");
    if (confirmed !== version) {
      const content = `The answer to the handshake must confirm ${version} in ucp.version, but has ${JSON.stringify(confirmed) ?? "none"}.`;
      throw this.fail("not_supported_error", content);
    }
    if (authorization.type || credential) await this.authorize(authorization, credential ?? dig(answer, "credential"));
    return answer;
  }

  /** The first call starts the session. Later ones send a notification for each field that has changed. */
  report(resource: Fields): void {
    const before = this.reported;
    this.reported = resource;
    if (!before) return this.notify("start", resource);
    const { watched } = this.binding;
    const changed = watched.filter((field) => !same(before[field], resource[field]));
    // A cart has no notification for its totals, which a discount can change alone.
    if (changed.length === 0 && !same(before.totals, resource.totals)) changed.push("line_items");
    for (const field of changed) this.notify(`${field}.change`, resource);
  }

  complete(resource: Fields): void {
    this.notify("complete", resource);
    this.close();
  }

  /** Asks the host to act, and resolves with its answer. */
  delegate(delegation: Delegation, params?: Fields): Promise<unknown> {
    return this.request(`${delegation}_request`, params ?? { [this.embedding.kind]: this.reported });
  }

  fail(code: string, content: string, continueUrl = this.continueUrl): Error {
    const error = errorResponse(this.embedding.version, code, content, continueUrl);
    this.channel.notify(`${this.binding.prefix}.error`, { error });
    this.close();
    return new Error(content);
  }

  close(): void {
    this.channel.close();
  }

  /** A credential that is missing or refused is asked for once more. */
  private async authorize({ type = "oauth", accepts }: Authorization, offered: unknown): Promise<void> {
    if (typeof offered === "string" && (await accepts(offered))) return;
    const ask = (): Promise<unknown> => this.request("auth", { type });
    const answer = await ask()
      .catch((error: HostError) => (error.recoverable ? ask() : Promise.reject(error)))
      .catch((error: HostError) => Promise.reject(this.fail(error.code, error.message)));
    const credential = dig(answer, "credential");
    if (typeof credential !== "string" || !(await accepts(credential))) {
      throw this.fail("security_error", `The store does not accept the host's ${type} credential.`);
    }
  }

  private notify(name: string, resource: Fields): void {
    this.channel.notify(`${this.binding.prefix}.${name}`, { [this.embedding.kind]: resource });
  }

  private request(name: string, params: Fields): Promise<unknown> {
    return this.channel.request(`${this.binding.prefix}.${name}`, params);
  }
}
