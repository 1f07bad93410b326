import type { ReactNode } from "react";
import type { POLICIES } from "@/lib/shop/urls";

type Slug = (typeof POLICIES)[number]["slug"];

const SECTIONS: Record<Slug, [heading: string, text: string][]> = {
  terms: [
    [
      "A test store",
      "This store exists to test shopping agents. Its products are made up, and an order creates no contract.",
    ],
    [
      "Prices",
      "You pay the total that you were shown. If it changes first, nothing is charged and you are asked again.",
    ],
    ["Agents", "An agent may fill your cart and prepare your checkout. You can change anything in it before you pay."],
  ],
  privacy: [
    ["What is kept", "Carts, checkouts and orders are kept with the names and addresses in them. Use made-up details."],
    [
      "Who can see it",
      "Whoever runs this server can, and so can anyone who has the link to your cart, checkout or order.",
    ],
    ["Cards", "Only a card’s brand, expiry date and last four digits are kept. Never enter a real card."],
    ["Cookies", "One cookie remembers which cart is yours. There is no tracking."],
  ],
  refunds: [
    ["Nothing is charged", "No money moves in this store, so there is none to give back."],
    [
      "Trying a refund",
      "Open the order in the dashboard to refund, return or cancel it. The order’s page follows at once.",
    ],
  ],
};

export function PolicyText({ slug }: { slug: Slug }): ReactNode {
  return (
    <div className="space-y-6">
      {SECTIONS[slug].map(([heading, text]) => (
        <section key={heading}>
          <h2 className="text-base font-semibold">{heading}</h2>
          <p className="mt-1 text-base leading-7 text-muted">{text}</p>
        </section>
      ))}
    </div>
  );
}
