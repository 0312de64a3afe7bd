import type { LitElement } from 'lit';

const controlsOf = ({ renderRoot }: LitElement) => [
  ...renderRoot.querySelectorAll<HTMLElement>('button, input, select, [tabindex]'),
];

/** When an element's update removes the focused control, this moves the focus to the one that is now in its place. */
export function keepFocus(host: LitElement): void {
  let focused: { element: Element; place: number } | undefined;
  host.addController({
    hostUpdate() {
      const element = host.shadowRoot?.activeElement;
      if (!element) return void (focused = undefined);
      const isBefore = (control: Element) =>
        element.compareDocumentPosition(control) & Node.DOCUMENT_POSITION_PRECEDING;
      focused = { element, place: controlsOf(host).filter(isBefore).length };
    },
    hostUpdated() {
      if (!focused || document.activeElement !== document.body) return;
      const controls = controlsOf(host);
      // A list that reorders its items takes the focused one out and puts it back.
      const next = focused.element.isConnected
        ? (focused.element as HTMLElement)
        : (controls[focused.place] ?? controls.at(-1));
      next?.focus({ preventScroll: true });
    },
  });
}
