import { headers } from "next/headers";
import { openVisits, PAGE_HEADERS, type PageFetch } from "./page-bridge";

export interface PageContext {
  /** The sandbox that the page's address names. */
  sandbox: string;
  /** "" or "/s/{name}": the prefix of every link and API call that must stay in this sandbox. */
  basePath: string;
  /** For an inline script, which the content security policy blocks without it. */
  nonce: string;
  /** Calls the app in process, with the visitor's own rights and no more. It adds `basePath` itself. */
  fetch: PageFetch;
}

/** For server components. */
export async function getPageContext(): Promise<PageContext> {
  const request = await headers();
  const basePath = request.get(PAGE_HEADERS.basePath) ?? "";
  const visit = openVisits().get(request.get(PAGE_HEADERS.visit) ?? "");
  return {
    sandbox: request.get(PAGE_HEADERS.sandbox) ?? "default",
    basePath,
    nonce: request.get(PAGE_HEADERS.nonce) ?? "",
    fetch: async (path, init) => {
      if (!visit) throw new Error("The visitor has left, or this page was not served by `npm start` or `npm run dev`.");
      return visit(basePath + path, init);
    },
  };
}
