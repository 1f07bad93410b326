// The spec recommends alpha-2 codes but allows alpha-3 codes and names.
const ALPHA_3 =
  "USA:US CAN:CA MEX:MX GBR:GB JPN:JP AUS:AU NZL:NZ CHE:CH CHN:CN IND:IN BRA:BR SGP:SG KOR:KR SWE:SE NOR:NO DNK:DK " +
  "POL:PL AUT:AT BEL:BE BGR:BG HRV:HR CYP:CY EST:EE FIN:FI FRA:FR DEU:DE GRC:GR IRL:IE ITA:IT LVA:LV LTU:LT LUX:LU " +
  "MLT:MT NLD:NL PRT:PT SVK:SK SVN:SI ESP:ES KWT:KW";

let aliases: Map<string, string> | undefined;

function buildAliases(): Map<string, string> {
  const names = new Intl.DisplayNames("en", { type: "region" });
  const found = new Map([["UNITED STATES OF AMERICA", "US"]]);
  for (const pair of ALPHA_3.split(" ")) {
    const code = pair.slice(4);
    found.set(pair.slice(0, 3), code).set((names.of(code) ?? code).toUpperCase(), code);
  }
  return found;
}

/** The alpha-2 code of a country as people write it. What is not recognised comes back in capitals. */
export function countryCode(country: string | undefined): string | undefined {
  const written = country?.trim().toUpperCase();
  if (!written || written.length === 2) return written || undefined;
  return (aliases ??= buildAliases()).get(written) ?? written;
}
