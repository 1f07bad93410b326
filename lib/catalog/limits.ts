export const MAX_FILE_BYTES = 20 * 1024 * 1024;
export const MAX_ITEMS = 50_000;
