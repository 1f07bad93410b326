import type { ReactNode } from "react";
import { Field, Input, Select } from "@/components/ui/field";
import { textIn } from "../forms/values";
import { humanize } from "../lists/format";

/** The part of JSON Schema that scenario parameters use. */
interface Property {
  type?: string;
  enum?: (string | number)[];
  default?: string | number | boolean;
  description?: string;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
}

type Schema = Record<string, unknown>;

function propertiesOf(schema: Schema): [string, Property][] {
  return Object.entries((schema.properties ?? {}) as Record<string, Property>);
}

function Control({ name, property }: { name: string; property: Property }): ReactNode {
  const shared = { name, defaultValue: property.default?.toString() };
  const choices = property.type === "boolean" ? ["true", "false"] : property.enum;
  if (choices) {
    return (
      <Select {...shared}>
        {property.default === undefined && <option value="">Not set</option>}
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </Select>
    );
  }
  if (property.type === "string") return <Input {...shared} maxLength={property.maxLength} />;
  const step = property.type === "integer" ? 1 : "any";
  return <Input {...shared} type="number" min={property.minimum} max={property.maximum} step={step} />;
}

/** One field for each property of an object's JSON Schema. `valuesIn` reads them. */
export function SchemaFields({ schema }: { schema: Schema }): ReactNode {
  return propertiesOf(schema).map(([name, property]) => (
    <Field
      key={name}
      label={humanize(name).replace(/ ms$/, " (ms)")}
      hint={property.description}
      className={property.type === "string" && !property.enum ? "sm:col-span-2" : undefined}
    >
      <Control name={name} property={property} />
    </Field>
  ));
}

/** A blank field is left out, so that the server's default applies. */
export function valuesIn(form: FormData, schema: Schema): Record<string, unknown> {
  return Object.fromEntries(
    propertiesOf(schema).map(([name, { type }]) => {
      const text = textIn(form, name);
      if (text === undefined || type === "string") return [name, text];
      return [name, type === "boolean" ? text === "true" : Number(text)];
    }),
  );
}
