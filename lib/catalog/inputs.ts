/** What the control API takes to create or change a part of a catalog. */
import { z } from "zod";
import { discountSchema, policySchema, productSchema, variantSchema } from "@/lib/commerce/catalog-schema";

type Changes<Shape extends z.ZodRawShape> = {
  [Key in keyof Shape]: Shape[Key] extends z.ZodDefault<infer Inner>
    ? z.ZodOptional<Inner>
    : Shape[Key] extends z.ZodOptional<infer Inner>
      ? z.ZodOptional<z.ZodNullable<Inner>>
      : z.ZodOptional<Shape[Key]>;
};

/** Every field becomes optional and loses its default. Null clears one that may be absent. */
function changesTo<Shape extends z.ZodRawShape>(shape: Shape): Changes<Shape> {
  const fields = Object.entries(shape).map(([key, field]) => {
    if (field instanceof z.ZodDefault) return [key, z.optional(field.unwrap())];
    return [key, field instanceof z.ZodOptional ? z.nullish(field.unwrap()) : z.optional(field)];
  });
  return Object.fromEntries(fields) as Changes<Shape>;
}

type Cleared<Patch> = { [Key in keyof Patch]: Exclude<Patch[Key], null> };

/** Turns a patch's nulls into what a spread needs to clear a field. */
export function cleared<Patch extends object>(patch: Patch): Cleared<Patch> {
  return Object.fromEntries(Object.entries(patch).map(([key, value]) => [key, value ?? undefined])) as Cleared<Patch>;
}

const { id: _itemId, ...itemFields } = variantSchema.shape;
const { id: _productId, ...productFields } = productSchema.shape;

export const newItemSchema = z.strictObject({
  ...variantSchema.shape,
  title: itemFields.title.optional().describe("By default, the product's title and the option values."),
  stock: itemFields.stock.optional().describe("By default, the level that the item has, or 100 for a new one."),
});

const variants = z.array(newItemSchema).min(1).max(2000);

export const newProductSchema = z.strictObject({ ...productSchema.shape, variants });
export const newDiscountSchema = discountSchema.strict();

export const itemPatchSchema = z.strictObject(changesTo(itemFields));
export const productPatchSchema = z.strictObject(changesTo({ ...productFields, variants }));
export const discountPatchSchema = z.strictObject(changesTo(discountSchema.shape));
export const policyPatchSchema = z.strictObject(changesTo(policySchema.shape));

export type NewItem = z.infer<typeof newItemSchema>;
export type NewProduct = z.infer<typeof newProductSchema>;
