import type { CatalogData } from "@/lib/commerce/catalog-schema";

export interface AppOptions {
  /** A SQLite file path, `:memory:`, or a `postgres://` URL. */
  db: string;
  /** The folder that holds `prisma/`. */
  packageRoot: string;
  /** Contact nothing but loopback. */
  offline: boolean;
  /** True when others can reach the server: a non-loopback host or a public URL. */
  exposed: boolean;
  publicUrl?: string;
  adminToken?: string;
  /** Seeds the default sandbox in place of the built-in store. */
  catalog?: CatalogData;
}
