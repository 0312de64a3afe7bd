/** Any value as text, including those that JSON cannot hold. */
export function asJsonText(value: unknown): string {
  try {
    return JSON.stringify(value) ?? String(value);
  } catch {
    return typeof value === 'bigint' ? `${value}n` : '(not JSON)';
  }
}
