/** What an MCP client is told to expect. Each is open, and holds for every release. */
import { z } from "zod";
import { messageSchema } from "@/lib/commerce/messages";
import { appliedDiscountSchema, checkoutStatusSchema } from "@/lib/commerce/views";

const open = z.looseObject;
const text = z.string();
const totals = z.array(
  open({ type: text, amount: z.int().describe("In minor units."), display_text: text.optional() }),
);
const money = open({ amount: z.int(), currency: text });
const item = open({ id: text, title: text, price: z.int(), image_url: text.optional() });
const reply = { ucp: open({ version: text }), messages: z.array(messageSchema.loose()).optional() };

const basket = {
  ...reply,
  id: text,
  line_items: z.array(open({ id: text, item, quantity: z.int(), totals })),
  buyer: open({ email: text.optional() }).optional(),
  currency: text,
  discounts: open({ codes: z.array(text), applied: z.array(appliedDiscountSchema.loose()) }).optional(),
  totals,
  links: z.array(open({ type: text, url: text })),
  expires_at: text,
  continue_url: text.optional().describe("Where the buyer can take over."),
};

const method = open({
  id: text,
  type: text,
  line_item_ids: z.array(text),
  destinations: z.array(open({ id: text })).optional(),
  selected_destination_id: text.optional(),
  groups: z.array(
    open({ id: text, options: z.array(open({ id: text, title: text, totals })), selected_option_id: text.optional() }),
  ),
});

const product = open({
  id: text,
  title: text,
  description: open({ plain: text }),
  price_range: open({ min: money, max: money }),
  variants: z.array(
    open({ id: text, title: text, price: money, availability: open({ available: z.boolean(), status: text }) }),
  ),
});

export const OUTPUTS = {
  cart: open(basket),
  checkout: open({
    ...basket,
    status: checkoutStatusSchema,
    fulfillment: open({ methods: z.array(method) }).optional(),
    order: open({ id: text, permalink_url: text }).optional(),
  }),
  order: open({
    ...reply,
    id: text,
    checkout_id: text,
    permalink_url: text,
    line_items: z.array(
      open({ id: text, item, quantity: open({ total: z.int(), fulfilled: z.int() }), totals, status: text }),
    ),
    fulfillment: open({ expectations: z.array(open({ id: text })), events: z.array(open({ id: text, type: text })) }),
    adjustments: z.array(open({ id: text, type: text })),
    currency: text,
    totals,
  }),
  products: open({
    ...reply,
    products: z.array(product),
    pagination: open({ has_next_page: z.boolean(), cursor: text.optional(), total_count: z.int() }).optional(),
  }),
  product: open({ ...reply, product }),
};

export const failureOutput = open({
  ucp: open({ version: text, status: z.literal("error") }),
  messages: z.array(messageSchema.loose()),
  continue_url: text.optional(),
});
