/** Newest first. Apart from the releases themselves, so that a browser can load them. */
export const VERSIONS = ["2026-08-25", "2026-04-08", "2026-01-23", "2026-01-11"] as const;

export type Version = (typeof VERSIONS)[number];
