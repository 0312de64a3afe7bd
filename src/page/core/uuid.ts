const randomByte = () => crypto.getRandomValues(new Uint8Array(1))[0] as number;

export function uuid(): string {
  // Plain-http pages lack randomUUID. In the template, x is any hex digit and y is one of 8, 9, a, b.
  return (
    crypto.randomUUID?.() ??
    'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (slot) =>
      (slot === 'x' ? randomByte() % 16 : 8 + (randomByte() % 4)).toString(16),
    )
  );
}
