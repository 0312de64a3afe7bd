const said = new Set<string>();

/** Says each message once, however many elements have the same fault. */
export function warn(message: string, ...details: unknown[]): undefined {
  if (said.has(message)) return;
  said.add(message);
  console.warn('track-elements: ' + message, ...details);
}

/** Runs code that is not ours, so that its error becomes a warning instead of reaching the page. */
export function attempt<Result>(what: string, action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    warn(`${what} threw ${error}`);
  }
}
