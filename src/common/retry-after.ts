/** The wait that a `Retry-After` header asks for, in seconds or as a date. Undefined if it is absent or is neither. */
export function retryAfterMs(header?: string | null): number | undefined {
  const ms = header && (Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : Number(header) * 1000);
  return typeof ms === 'number' && !Number.isNaN(ms) ? Math.max(0, ms) : undefined;
}
