import { z } from "zod";
import { addItem, addProduct, changeProduct, itemOf, productOf, removeItem, removeProduct } from "@/lib/catalog/edits";
import { findItems, findProducts } from "@/lib/catalog/find";
import { cleared, itemPatchSchema, newItemSchema, newProductSchema, productPatchSchema } from "@/lib/catalog/inputs";
import { itemEdit } from "@/lib/sandbox/items";
import { itemRowSchema, productRowSchema, Shelf } from "../catalog";
import { itemStep, noteOn } from "../item-note";
import { listSchema, pageQuery } from "../lists";
import { sandboxRoute } from "../route";

const ORDER = "In the catalog's own order, delisted ones included.";
const PATCHING = "Fields that are not named stay as they are, and null clears an optional one.";

const searchQuery = pageQuery.extend({
  q: z.string().max(200).optional().describe("Words in the ids, titles, SKU, options, categories or tags."),
});

async function pageThrough<Match, Row>(
  matches: readonly Match[],
  { limit, cursor }: z.output<typeof searchQuery>,
  describe: (page: Match[]) => Promise<Row[]>,
): Promise<{ data: Row[]; next_cursor: string | null; total: number }> {
  const end = Number(cursor ?? 0) + limit;
  const next_cursor = end < matches.length ? String(end) : null;
  return { data: await describe(matches.slice(end - limit, end)), next_cursor, total: matches.length };
}

export const itemRoutes = [
  sandboxRoute({
    method: "GET",
    path: "/items",
    summary: "List the items",
    description: ORDER,
    query: searchQuery,
    response: listSchema(itemRowSchema),
    async handler(call) {
      const shelf = await Shelf.of(call);
      return pageThrough(findItems(shelf.catalog, call.query.q), call.query, (page) => shelf.items(page));
    },
  }),
  sandboxRoute({
    method: "GET",
    path: "/items/{id}",
    summary: "Get an item",
    response: itemRowSchema,
    async handler(call) {
      const shelf = await Shelf.of(call);
      return shelf.item(itemOf(shelf.catalog, call.params.id));
    },
  }),
  sandboxRoute({
    method: "PATCH",
    path: "/items/{id}",
    summary: "Change an item",
    description: `${PATCHING} A new price moves the fixed prices in other currencies in proportion.`,
    query: z.strictObject({
      resource_id: z.string().max(200).optional().describe("A cart or checkout whose timeline should show the change."),
    }),
    body: itemPatchSchema,
    response: itemRowSchema,
    async handler({ params: { id }, query: { resource_id }, body, ...call }) {
      const itemOn = (shelf: Shelf): ReturnType<Shelf["item"]> => shelf.item(itemOf(shelf.catalog, id));
      const change = async (): ReturnType<Shelf["item"]> =>
        itemOn(await Shelf.after(call, (catalog) => itemEdit(catalog, id, cleared(body))));
      if (!resource_id) return change();

      await noteOn(call, resource_id);
      const before = await itemOn(await Shelf.of(call));
      const after = await change();
      await noteOn(call, resource_id, itemStep(before, after));
      return after;
    },
  }),
  sandboxRoute({
    method: "DELETE",
    path: "/items/{id}",
    summary: "Delete an item",
    description: "A product goes with its last item.",
    handler: ({ runtime, sandbox, params }) =>
      runtime.catalogs.edit(sandbox.name, (catalog) => removeItem(catalog, params.id)),
  }),
];

export const productRoutes = [
  sandboxRoute({
    method: "GET",
    path: "/products",
    summary: "List the products",
    description: ORDER,
    query: searchQuery,
    response: listSchema(productRowSchema),
    async handler(call) {
      const shelf = await Shelf.of(call);
      return pageThrough(findProducts(shelf.catalog, call.query.q), call.query, (page) => shelf.products(page));
    },
  }),
  sandboxRoute({
    method: "POST",
    path: "/products",
    summary: "Create a product",
    body: newProductSchema,
    status: 201,
    response: productRowSchema,
    async handler({ body, ...call }) {
      const shelf = await Shelf.after(call, (catalog) => addProduct(catalog, body));
      return shelf.product(productOf(shelf.catalog, body.id));
    },
  }),
  sandboxRoute({
    method: "GET",
    path: "/products/{id}",
    summary: "Get a product",
    response: productRowSchema,
    async handler(call) {
      const shelf = await Shelf.of(call);
      return shelf.product(productOf(shelf.catalog, call.params.id));
    },
  }),
  sandboxRoute({
    method: "PATCH",
    path: "/products/{id}",
    summary: "Change a product",
    description: `${PATCHING} A list of variants replaces all of the product's items.`,
    body: productPatchSchema,
    response: productRowSchema,
    async handler({ params: { id }, body, ...call }) {
      const shelf = await Shelf.after(call, (catalog) => changeProduct(catalog, id, cleared(body)));
      return shelf.product(productOf(shelf.catalog, id));
    },
  }),
  sandboxRoute({
    method: "DELETE",
    path: "/products/{id}",
    summary: "Delete a product",
    handler: ({ runtime, sandbox, params }) =>
      runtime.catalogs.edit(sandbox.name, (catalog) => removeProduct(catalog, params.id)),
  }),
  sandboxRoute({
    method: "POST",
    path: "/products/{id}/items",
    summary: "Add an item to a product",
    body: newItemSchema,
    status: 201,
    response: itemRowSchema,
    async handler({ params, body, ...call }) {
      const shelf = await Shelf.after(call, (catalog) => addItem(catalog, params.id, body));
      return shelf.item(itemOf(shelf.catalog, body.id));
    },
  }),
];
