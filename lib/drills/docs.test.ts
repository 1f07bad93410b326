import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { builtInDrills } from "./built-in";
import { checkDefinitions } from "./checks";
import { briefOf, inWords, taskSchema } from "./task";

const page = readFileSync("docs/drills.md", "utf8");

test.each([
  ...builtInDrills.map(({ name, description }) => [name, description]),
  ...checkDefinitions.map(({ type, description }) => [type, description]),
])("the drills page has %s in its definition's words", (name, description) => {
  expect(page.replace(/ +/g, " ")).toContain(`| \`${name}\` | ${description} |`);
});

test("the drills page quotes the task as it is", () => {
  expect(page).toContain(inWords(briefOf(taskSchema.parse({}))));
});
