import { describe, expect, it } from "vitest";
import { classifyAddress, isLoopbackHost, isReservedName } from "./addresses";
import { addressRefusal } from "./outbound";

// Pure functions: nothing here opens a socket.
const SPECIAL = [
  ...["0.0.0.0", "10.1.2.3", "100.64.0.1", "169.254.1.1", "172.16.0.1", "192.168.1.1", "192.0.0.1", "192.0.2.1"],
  ...["198.18.0.1", "203.0.113.1", "224.0.0.1", "240.0.0.1", "255.255.255.255"],
  ...["::", "fe80::1", "fc00::1", "ff02::1", "::ffff:10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::", "2001:db8::1"],
  ...["::a00:1", "fec0::1", "not an address"],
];

describe("classifyAddress", () => {
  it.each(SPECIAL)("%s is special-use", (address) => expect(classifyAddress(address)).toBe("special"));
  it.each(["127.0.0.1", "127.9.9.9", "::1", "::ffff:127.0.0.1"])("%s is loopback", (address) => {
    expect(classifyAddress(address)).toBe("loopback");
  });
  it.each(["11.0.0.1", "172.32.0.1", "2600::1"])("%s is public", (address) => {
    expect(classifyAddress(address)).toBe("public");
  });
});

it("knows loopback names from look-alikes", () => {
  expect(["localhost", "a.b.localhost", "LOCALHOST.", "[::1]"].filter((name) => !isLoopbackHost(name))).toEqual([]);
  expect(["notlocalhost", "localhost.example", "127.0.0.1.example", "0.0.0.0", ""].filter(isLoopbackHost)).toEqual([]);
});

it("knows reserved names from look-alikes", () => {
  const reserved = ["platform.example", "example.com", "agent.example.org.", "a.test", "a.invalid"];
  expect(reserved.filter(isReservedName)).toEqual(reserved);
  expect(["myexample.com", "example.community", "contest"].filter(isReservedName)).toEqual([]);
});

it("permits an address by the server's mode", () => {
  const permitted = (options: { offline?: boolean; exposed?: boolean; allowHosts?: string[] }): string[] =>
    ["127.0.0.1", "10.0.0.1", "11.0.0.1"].filter(
      (address) => !addressRefusal("agent", address, { offline: false, exposed: false, ...options }),
    );
  expect(permitted({})).toEqual(["127.0.0.1", "11.0.0.1"]);
  expect(permitted({ exposed: true })).toEqual(["11.0.0.1"]);
  expect(permitted({ offline: true, allowHosts: ["agent"] })).toEqual(["127.0.0.1"]);
  expect(permitted({ exposed: true, allowHosts: ["agent"] })).toEqual(["127.0.0.1", "10.0.0.1", "11.0.0.1"]);
});
