import { textIn } from "../forms/values";

export function linesIn(form: FormData, name: string): string[] {
  return textIn(form, name)?.split(/\s+/) ?? [];
}

/** The fields that every credential's form has. */
export function labelsIn(form: FormData): { name?: string; profile?: string } {
  return { name: textIn(form, "name"), profile: textIn(form, "profile") };
}

export function randomText(prefix: string, bytes: number): string {
  const digits = Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) =>
    byte.toString(16).padStart(2, "0"),
  );
  return `${prefix}_${digits.join("")}`;
}
