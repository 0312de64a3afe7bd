import { prepareForLeaving } from './leaving.js';

/** Registers an element, unless the name is taken (a second copy of the script) or there is no registry (a server). */
export function define(tag: string, constructor: CustomElementConstructor): void {
  if (!globalThis.customElements || customElements.get(tag)) return;
  prepareForLeaving();
  customElements.define(tag, constructor);
}
