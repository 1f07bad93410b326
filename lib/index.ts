export type { CatalogData } from "./commerce/catalog-schema";
export * from "./control/client";
export { startServer, type RunningServer, type ServerOptions } from "./server/start";
