export const MAX_EVENT_BYTES = 32 * 1024;
export const MAX_DEPTH = 8;
export const MAX_QUEUED_EVENTS = 10_000;
export const MAX_STORED_BYTES = 1_000_000;
export const MAX_AGE_MS = 7 * 24 * 3600 * 1000;
/** Under the 64 KiB that a page may have in flight as it closes. */
export const MAX_BODY_BYTES = 60_000;
export const MAX_URL_BYTES = 8000;
export const REQUEST_TIMEOUT_MS = 10_000;
