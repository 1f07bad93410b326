/** The query parameter through which a permalink's destination learns what went wrong. */
export const LINK_NOTICE = "link_notice";

export const LINK_NOTICES = {
  bad_item: "That link’s items could not be read. Each is an id, a colon and a quantity, such as item_123:2.",
  bad_query: "That link could not be read: its query is not properly encoded.",
  ambiguous: "That link gives the same field twice, so it was not followed.",
  too_large: "That link asks for more than the store can take at once.",
  choose_variant: "Choose which one you would like.",
  unavailable: "Nothing in that link can be bought at the moment.",
  partial: "Part of that link could not be applied. Please check your order.",
};

export type LinkNotice = keyof typeof LINK_NOTICES;

/** The link cannot be interpreted safely, so none of it is. */
export class BadLink extends Error {
  constructor(readonly notice: LinkNotice) {
    super(LINK_NOTICES[notice]);
  }
}
