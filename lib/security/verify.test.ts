import { describe, expect, it } from "vitest";
import { verifySignatures, type SignedMessage } from "./verify";

// The test keys and messages of RFC 9421, for the algorithms that UCP uses.
const KEYS = [
  {
    kid: "test-key-ecc-p256",
    kty: "EC",
    crv: "P-256",
    x: "qIVYZVLCrPZHGHjP17CTW0_-D9Lfw0EkjqF7xB4FivA",
    y: "Mc4nN9LTDOBhfoUeg8Ye9WedFRhnZXZJA12Qp0zZ6F0",
  },
  { kid: "test-key-ed25519", kty: "OKP", crv: "Ed25519", x: "JrQLj5P_89iXES9-vFgrIy29clF9CC_oPPsw3c5D0bs" },
];

function request(input: string, signature: string): SignedMessage {
  const headers = {
    date: "Tue, 20 Apr 2021 02:07:55 GMT",
    "content-type": "application/json",
    "content-digest":
      "sha-512=:WZDPaVn/7XgHaAy8pmojAkGWoRx2UFChF41A2svX+TaPm+AbwAgBWnrIiYllu7BNNyealdVLvRwEmTHWXvJwew==:",
    "content-length": "18",
    "signature-input": input,
    signature,
  };
  const message = { method: "POST", url: "https://example.com/foo?param=Value&Pet=dog", headers };
  return { message, body: Buffer.from('{"hello": "world"}'), required: [] };
}

const EXAMPLES: Record<string, SignedMessage> = {
  "B.2.4, a response with ECDSA P-256": {
    message: {
      status: 200,
      headers: {
        "content-type": "application/json",
        "content-digest":
          "sha-512=:mEWXIS7MaLRuGgxOBdODa3xqM1XdEvxoYhvlCFJ41QJgJc4GTsPp29l5oGX69wWdXymyU0rjJuahq4l5aGgfLQ==:",
        "content-length": "23",
        "signature-input":
          'sig-b24=("@status" "content-type" "content-digest" "content-length");created=1618884473;keyid="test-key-ecc-p256"',
        signature: "sig-b24=:wNmSUAhwb5LxtOtOpNa6W5xj067m5hFrj0XQ4fvpaCLx0NKocgPquLgyahnzDnDAUy5eCdlYUEkLIj+32oiasw==:",
      },
    },
    body: Buffer.from('{"message": "good dog"}'),
    required: [],
  },
  "B.2.6, a request with Ed25519": request(
    'sig-b26=("date" "@method" "@path" "@authority" "content-type" "content-length");created=1618884473;keyid="test-key-ed25519"',
    "sig-b26=:wqcAqbmYJ2ji2glfAMaRy4gruYYnx2nEFN2HN6jrnDnQCK1u02Gb04v9EDgwUPiu4A0w6vuQv5lIp5WPpBKRCw==:",
  ),
  "4.3, a request with ECDSA P-256": request(
    'sig1=("@method" "@authority" "@path" "content-digest" "content-type" "content-length");created=1618884475;keyid="test-key-ecc-p256"',
    "sig1=:X5spyd6CFnAG5QnDyHfqoSNICd+BUP4LYMz2Q0JXlb//4Ijpzp+kve2w4NIyqeAuM7jTDX+sNalzA8ESSaHD3A==:",
  ),
};

describe.each(Object.entries(EXAMPLES))("RFC 9421 example %s", (_, example) => {
  it("verifies", async () => {
    expect((await verifySignatures(example, KEYS)).failure).toBeUndefined();
  });

  it("fails once a covered header changes", async () => {
    const message = { ...example.message, headers: { ...example.message.headers, "content-type": "text/plain" } };
    expect((await verifySignatures({ ...example, message }, KEYS)).failure?.code).toBe("signature_invalid");
  });
});

it("builds the base of RFC 9421 B.2.2, although its RSA key is unsupported", async () => {
  const parameters =
    '("@authority" "content-digest" "@query-param";name="Pet");created=1618884473;keyid="test-key-rsa-pss";tag="header-example"';
  const example = request(`sig-b22=${parameters}`, "sig-b22=:AAAA:");
  const { base, failure } = await verifySignatures(example, [{ kid: "test-key-rsa-pss", kty: "RSA" }]);
  expect(failure?.code).toBe("algorithm_unsupported");
  expect(base?.split("\n")).toEqual([
    '"@authority": example.com',
    `"content-digest": ${example.message.headers["content-digest"]}`,
    '"@query-param";name="Pet": dog',
    `"@signature-params": ${parameters}`,
  ]);
});

it.each([
  ["sig1=(", "sig1=:AAAA:", "signature_invalid", "not an RFC 8941 dictionary"],
  ["sig1=1", "sig1=:AAAA:", "signature_invalid", "list of components"],
  ['sig1=("Date");keyid="a"', "sig1=:AAAA:", "signature_invalid", "lower-case"],
  ['sig1=(date 1);keyid="a"', "sig1=:AAAA:", "signature_invalid", "quoted"],
  ['sig1=("date" "date");keyid="a"', "sig1=:AAAA:", "signature_invalid", "twice"],
  ['sig1=("absent");keyid="a"', "sig1=:AAAA:", "signature_invalid", 'No header "absent"'],
  ['sig1=("@status");keyid="a"', "sig1=:AAAA:", "signature_invalid", "cannot be built"],
  ['sig1=("date")', "sig1=:AAAA:", "signature_missing", "keyid"],
  ['sig1=("date");keyid="a"', "other=:AAAA:", "signature_missing", "no member named sig1"],
  ['sig1=("date");keyid="a"', 'sig1="AAAA"', "signature_invalid", "between colons"],
  ['sig1=("date");keyid="test-key-ed25519";alg="hmac-sha256"', "sig1=:AAAA:", "algorithm_unsupported", "alg"],
  ['sig1=("date");keyid="test-key-ed25519";expires=1', "sig1=:AAAA:", "signature_invalid", "expired"],
  ['sig1=("date");keyid="test-key-ed25519";tag="other"', "sig1=:AAAA:", "signature_invalid", "only tag"],
  ['sig1=("date");keyid="test-key-ed25519";tag="web-bot-auth"', "sig1=:AAAA:", "signature_invalid", "thumbprint"],
])("explains %s with %s", async (input, signature, code, words) => {
  const { failure } = await verifySignatures(request(input, signature), KEYS);
  expect(failure).toEqual({ code, content: expect.stringContaining(words) });
});
