import { catalogSchema, type CatalogData } from "@/lib/commerce/catalog-schema";
import { gear } from "./gear";
import { policy } from "./policy";
import { special } from "./special";
import { wear } from "./wear";

export const builtInCatalog: CatalogData = catalogSchema.parse({ ...policy, products: [...wear, ...gear, ...special] });
