"use client";

import { Pencil, Plus, TicketPercent, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button, IconButton } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Copyable } from "@/components/ui/copy-button";
import { Confirm } from "@/components/ui/dialog";
import { EmptyState, Loaded } from "@/components/ui/states";
import { Table, Td, Th } from "@/components/ui/table";
import { formatMoney } from "@/lib/commerce/money";
import { useControl, useSandbox } from "../data/control";
import { useAction, useLive } from "../data/queries";
import { DiscountDialog, type Discount } from "./discount-dialog";
import { useCatalog } from "./use-catalog";

function effectOf({ type, value, level, currency }: Discount): string {
  if (type === "free_shipping") return "Free shipping";
  return `${type === "percent" ? `${value}%` : formatMoney(value, currency)} off ${level === "order" ? "the order" : "items"}`;
}

function conditionsOf(discount: Discount): string {
  const { applies_to, min_subtotal, min_quantity, expires_at, currency } = discount;
  return [
    discount.eligibility && `Claim ${discount.eligibility}`,
    applies_to.length > 0 && `Only ${applies_to.join(", ")}`,
    min_subtotal && `From ${formatMoney(min_subtotal, currency)}`,
    min_quantity && `${min_quantity} or more`,
    !discount.combinable && "Not with other codes",
    discount.requires_login && "Linked buyers only",
    expires_at && `Until ${new Date(expires_at).toLocaleDateString("en-US", { dateStyle: "medium" })}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function DiscountRow({ discount, onEdit }: { discount: Discount; onEdit(): void }): ReactNode {
  const { call } = useControl();
  const now = useSandbox().data?.now ?? "";
  const { id, code, title, expires_at = "" } = discount;
  const name = code ?? title;
  const remove = useAction(() => call("DELETE /discounts/{id}", { params: { id } }), { done: "Discount deleted" });
  return (
    <tr className="hover:bg-canvas">
      <Td className="max-w-48">
        {code ? <Copyable value={code} label={`the code ${code}`} /> : <Badge tone="info">Automatic</Badge>}
      </Td>
      <Td className="font-medium wrap-anywhere max-md:hidden">{title}</Td>
      <Td>
        {effectOf(discount)} {Date.parse(expires_at) <= Date.parse(now) && <Badge tone="warning">Expired</Badge>}
      </Td>
      <Td className="wrap-anywhere text-muted max-md:hidden">{conditionsOf(discount)}</Td>
      <Td>
        <div className="flex justify-end gap-1">
          <IconButton size="sm" icon={Pencil} label={`Edit ${name}`} onClick={onEdit} />
          <Confirm
            trigger={<IconButton size="sm" icon={Trash2} label={`Delete ${name}`} />}
            title={`Delete ${name}?`}
            description="Open carts and checkouts lose the discount."
            confirmLabel="Delete"
            onConfirm={remove.mutate}
          />
        </div>
      </Td>
    </tr>
  );
}

export function DiscountList(): ReactNode {
  const { call } = useControl();
  const currency = useCatalog().data?.currency;
  const query = useLive(["discounts"], ["catalog"], () => call("GET /discounts"));
  const [editing, setEditing] = useState<{ discount?: Discount }>();
  return (
    <>
      <div className="mb-3 flex items-center justify-between gap-3">
        <p className="text-muted">Codes ignore case. A discount without one applies by itself.</p>
        <Button icon={Plus} disabled={!currency} onClick={() => setEditing({})}>
          New discount
        </Button>
      </div>
      <Card flush>
        <Loaded query={query}>
          {({ data }) =>
            data.length === 0 ? (
              <EmptyState icon={TicketPercent} title="No discounts yet" />
            ) : (
              <Table label="Discounts">
                <thead>
                  <tr>
                    <Th>Code</Th>
                    <Th className="max-md:hidden">Title</Th>
                    <Th>Effect</Th>
                    <Th className="max-md:hidden">Conditions</Th>
                    <Th>
                      <span className="sr-only">Actions</span>
                    </Th>
                  </tr>
                </thead>
                <tbody>
                  {data.map((discount, index) => (
                    <DiscountRow
                      key={`${index} ${discount.id}`}
                      discount={discount}
                      onEdit={() => setEditing({ discount })}
                    />
                  ))}
                </tbody>
              </Table>
            )
          }
        </Loaded>
      </Card>
      {editing && currency && <DiscountDialog {...editing} currency={currency} onClose={() => setEditing(undefined)} />}
    </>
  );
}
