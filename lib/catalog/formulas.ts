// Apostrophes already in front count too, so that removing one always gives back the original.
const FORMULA = /^['\s]*[=+\-@＝＋－＠]/;

/** Keeps a spreadsheet from running text as a formula. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
