/** The stated limits. docs/limits.md lists them. */
export const MAX_BODY_BYTES = 1024 * 1024;
export const MAX_DEPTH = 32;
export const MAX_STRING_LENGTH = 4096;
export const MAX_LINES = 100;
export const MAX_QUANTITY = 9999;
export const MAX_LOOKUP_IDS = 100;
export const MAX_PAGE_SIZE = 50;
export const MAX_SANDBOXES = 10_000;
export const MAX_ARMED_SCENARIOS = 100;
export const MAX_EVENT_STREAMS = 200;
