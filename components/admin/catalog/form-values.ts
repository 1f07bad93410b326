import { textIn } from "../forms/values";

export function listText(values: readonly string[] = []): string {
  return values.join(", ");
}

function listIn(form: FormData, name: string): string[] {
  return (textIn(form, name) ?? "").split(",").flatMap((value) => value.trim() || []);
}

export function optionsText(options: Record<string, string> = {}): string {
  return listText(Object.entries(options).map((pair) => pair.join("=")));
}

export function optionsIn(form: FormData): Record<string, string> {
  const pairs = listIn(form, "options").map((pair) => {
    const [, name, value] = /^(.+?)\s*=\s*(.+)$/.exec(pair) ?? [];
    if (!name || !value) throw new Error(`Write the option "${pair}" as a name and a value, such as Size=M.`);
    return [name, value] as const;
  });
  return Object.fromEntries(pairs);
}

/** A list that was not edited stays as it was, also when one of its values holds a comma. */
export function editedList(form: FormData, name: string, before: string[] = []): string[] {
  return form.get(name) === listText(before) ? before : listIn(form, name);
}

type Patch<Values> = { [Key in keyof Values]?: undefined extends Values[Key] ? Values[Key] | null : Values[Key] };

/** Only what differs, so that saving a form cannot undo an order's change to the stock. A blank clears its field. */
export function changesIn<Values extends object>(
  after: Values,
  before: { [Key in keyof Values]?: unknown },
): Patch<Values> {
  const changed = Object.entries(after).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key as keyof Values]),
  );
  return Object.fromEntries(changed.map(([key, value]) => [key, value ?? null])) as Patch<Values>;
}
