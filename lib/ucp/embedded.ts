const color_scheme = ["light", "dark"];

/** What a host may take over, and ask for, when it frames each kind of page. */
export const EMBEDDED_CONFIG = {
  cart: { delegate: [], color_scheme },
  checkout: {
    delegate: [
      "payment.instruments_change",
      "payment.credential",
      "fulfillment.address_change",
      "window.open",
    ] as const,
    color_scheme,
  },
};
