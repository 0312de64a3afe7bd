/** The browser's own controls, less its buttons. */
export const NATIVE = 'input:not([type=submit],[type=button],[type=reset],[type=image]),select,textarea';

/** The first thing wrong with a control, as its `ValidityState` key. Reading it fires no event. */
export function validityOf(control: Element): string | undefined {
  const { validity } = control as Partial<HTMLInputElement>;
  if (validity?.valid === false) for (const key in validity) if (validity[key as keyof ValidityState]) return key;
}
