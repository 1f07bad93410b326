import { AxeBuilder } from "@axe-core/playwright";
import { expect, test as base, type Page } from "@playwright/test";

export { expect };

interface Fixtures {
  /** The test's own store. `url` is its `/s/{name}` base, and `api` its base in the control API. */
  sandbox: { name: string; url: string; api: string };
  /** Any other console error or uncaught exception, on any page, fails the test. */
  allowConsoleError: (pattern: RegExp) => void;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  baseURL: ({}, provide) => provide(process.env.E2E_URL),

  sandbox: async ({ request, baseURL }, provide) => {
    const created = await request.post("/api/sandboxes", { data: {} });
    await expect(created).toBeOK();
    const { name, url } = (await created.json()) as { name: string; url: string };
    await provide({ name, url, api: `${baseURL}/api/sandboxes/${name}` });
  },

  allowConsoleError: [
    async ({ context }, provide) => {
      const errors: string[] = [];
      const allowed: RegExp[] = [];
      context.on("weberror", (event) => errors.push(String(event.error())));
      context.on("console", (message) => {
        if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
      });
      await provide((pattern) => allowed.push(pattern));
      const unexpected = errors.filter((error) => !allowed.some((pattern) => pattern.test(error)));
      expect(unexpected, "console errors").toEqual([]);
    },
    { auto: true },
  ],
});

/** Fails on any axe violation, naming the rule and the elements. With `rule`, it checks only that one. */
export async function expectAccessible(page: Page, rule?: string): Promise<void> {
  // Colours in mid-transition would be misread as low contrast.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every((it) => it.playState !== "running" || it.effect?.getComputedTiming().iterations === Infinity),
  );
  // Much quicker: no details of the checks that pass, and no second tab unless there are frames to merge.
  const axe = new AxeBuilder({ page })
    .options({ resultTypes: ["violations"] })
    .setLegacyMode(page.frames().length === 1);
  const { violations } = await (rule ? axe.withRules(rule) : axe).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`),
  );
  expect(found, `accessibility of ${page.url()}`).toEqual([]);
}
