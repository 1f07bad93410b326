import * as oauth from "oauth4webapi";

/** The tests' servers speak plain HTTP on loopback. */
export const PLAIN = { [oauth.allowInsecureRequests]: true };
export const CALLBACK = "http://127.0.0.1/callback";
export const CLIENT = { client_id: "agent", client_secret: "s3cret+/:", redirect_uris: [CALLBACK] };

/** A platform's side of OAuth, run by an independent library, starting from discovery. */
export async function oauthPlatform(
  storeUrl: string,
  client_id = CLIENT.client_id,
  auth = oauth.ClientSecretBasic(CLIENT.client_secret),
) {
  const issuer = new URL(storeUrl);
  const server = await oauth.processDiscoveryResponse(
    issuer,
    await oauth.discoveryRequest(issuer, { algorithm: "oauth2", ...PLAIN }),
  );
  const client = { client_id };

  /** The URL to send the buyer to, and the step that follows their return. */
  async function begin(parameters: Record<string, string> = {}) {
    const [verifier, state] = [oauth.generateRandomCodeVerifier(), oauth.generateRandomState()];
    const challenge = {
      code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
    };
    const request = { response_type: "code", client_id, redirect_uri: CALLBACK, state, ...challenge, ...parameters };
    async function finish(
      callback: URL,
      proof: string | typeof oauth.nopkce = verifier,
      redirectUri = request.redirect_uri,
    ) {
      const answer = oauth.validateAuthResponse(server, client, callback, state);
      const reply = await oauth.authorizationCodeGrantRequest(server, client, auth, answer, redirectUri, proof, PLAIN);
      return oauth.processAuthorizationCodeResponse(server, client, reply);
    }
    return { url: `${server.authorization_endpoint}?${new URLSearchParams(request)}`, finish };
  }

  return {
    server,
    begin,
    async link(scope = "", buyer = "saved@example.com") {
      const { url, finish } = await begin({ scope });
      return finish(await decide(url, { buyer }));
    },
    credentials: async (parameters = {}) =>
      oauth.processClientCredentialsResponse(
        server,
        client,
        await oauth.clientCredentialsGrantRequest(server, client, auth, parameters, PLAIN),
      ),
    refresh: async (token = "", additionalParameters = {}) =>
      oauth.processRefreshTokenResponse(
        server,
        client,
        await oauth.refreshTokenGrantRequest(server, client, auth, token, { ...PLAIN, additionalParameters }),
      ),
    revoke: async (token = "") =>
      oauth.processRevocationResponse(await oauth.revocationRequest(server, client, auth, token, PLAIN)),
  };
}

/** Answers the consent form without a browser, and gives where the buyer is sent. */
export async function decide(url: string, form: Record<string, string> = {}): Promise<URL> {
  const reply = await fetch(url, {
    method: "POST",
    body: new URLSearchParams({ decision: "allow", ...form }),
    redirect: "manual",
  });
  return new URL(reply.headers.get("location") ?? `error:${await reply.text()}`);
}

export function bearer({ access_token }: { access_token: string }): Record<string, string> {
  return { authorization: `Bearer ${access_token}` };
}
