import { mayReadOrder } from "@/lib/auth/caller";
import { error, Refusal } from "@/lib/commerce/messages";
import { CAPABILITY } from "../capabilities";
import { defineOperation } from "../operation";
import { presentOrder } from "../present";

export const orderOperations = [
  defineOperation({
    name: "get_order",
    capability: CAPABILITY.order,
    description: "Get an order that this platform placed, with its shipments and adjustments.",
    method: "GET",
    path: "/orders/:id",
    mutates: false,
    output: "order",
    async run({ work, id, audience }) {
      const { value, platform } = await work.load("order", id);
      const reader = work.visit.platform;
      if (!reader || !mayReadOrder(reader, platform)) {
        throw new Refusal(error("unauthorized", "This order was not placed by this platform."));
      }
      return { body: presentOrder(value, audience) };
    },
  }),
];
