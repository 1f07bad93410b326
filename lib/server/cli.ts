import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { addDrillCommand } from "./drill/command";
import { addServerFlags, type Flags } from "./flags";
import { findPackageRoot } from "./package-root";

function printError(message: string): void {
  console.error(`ucp-sandbox: ${message}`);
}

const { version } = JSON.parse(readFileSync(join(findPackageRoot(), "package.json"), "utf8")) as { version: string };

const program = new Command("ucp-sandbox")
  .description("A mock Universal Commerce Protocol merchant for testing shopping agents")
  .version(version)
  .enablePositionalOptions()
  .configureOutput({
    outputError: (text) =>
      printError(
        text
          .replace(/^error: /, "")
          .trim()
          .replaceAll("\n", " "),
      ),
  });

// `npm start` checks the flags with this before it builds.
program.addOption(new Option("--check-flags").hideHelp());

addServerFlags(program).action(async (flags: Flags & { checkFlags?: boolean }) => {
  if (flags.checkFlags) return;
  const { serve } = await import("./serve");
  await serve(flags);
});

addDrillCommand(program);

program.parseAsync().catch((error: unknown) => {
  printError(error instanceof Error ? error.message : String(error));
  process.exit(1);
});
