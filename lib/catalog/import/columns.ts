import type { Layout, Row } from "./table";

const optionColumns = {
  option1_name: "option1name",
  option1_value: "option1value",
  option2_name: "option2name",
  option2_value: "option2value",
  option3_name: "option3name",
  option3_value: "option3value",
};

const plainColumns = {
  product_id: "productid parentid itemgroupid",
  id: "id itemid variantid",
  handle: "handle slug",
  title: "title name productname producttitle product itemname item",
  variant_title: "varianttitle variantname",
  description: "description productdescription",
  sku: "sku variantsku",
  price: "price unitprice pricecents priceincents priceminor amount",
  list_price: "listprice compareatprice originalprice msrp listpricecents",
  currency: "currency currencycode",
  prices: "prices",
  stock: "stock quantity qty inventory stockquantity inventoryquantity onhand",
  available: "available active published",
  options: "options",
  color: "color colour",
  size: "size",
  ...optionColumns,
  image: "image imageurl imagelink imagesrc picture photo",
  variant_image: "variantimage",
  categories: "categories category",
  tags: "tags keywords",
  methods: "methods",
  ships_separately: "shipsseparately",
  excluded_markets: "excludedmarkets",
  escalation: "escalation",
  checkout_markup: "checkoutmarkup",
};

export type ProductField = keyof typeof plainColumns;
export type ProductRow = Row<ProductField>;

export const PLAIN: Layout<ProductField> = { columns: plainColumns, required: [["title"], ["price"]] };

/** Shopify has two sets of headers in use; where they differ, the older one comes first. */
const shopifyColumns = {
  handle: "handle urlhandle",
  title: "title",
  body: "bodyhtml description",
  category: "productcategory",
  type: "type",
  tags: "tags",
  published: "published publishedononlinestore",
  status: "status",
  ...optionColumns,
  sku: "variantsku sku",
  price: "variantprice price",
  list_price: "variantcompareatprice compareatprice",
  tracker: "variantinventorytracker inventorytracker",
  stock: "variantinventoryqty inventoryquantity",
  requires_shipping: "variantrequiresshipping requiresshipping",
  image: "imagesrc productimageurl",
  variant_image: "variantimage variantimageurl",
};

export type ShopifyField = keyof typeof shopifyColumns;

export const SHOPIFY: Layout<ShopifyField> = { columns: shopifyColumns, required: [["handle"], ["title"], ["price"]] };

/** Headers that only Shopify writes. */
export const SHOPIFY_MARKS: Layout<"handle" | "own"> = {
  columns: {
    handle: shopifyColumns.handle,
    own: "variantprice bodyhtml publishedononlinestore productimageurl inventorytracker",
  },
  required: [["handle"], ["own"]],
};
