import { expect, fixtureCleanup, fixtureSync } from '@open-wc/testing';
import { sendKeys, sendMouse } from '@web/test-runner-commands';
// The minified file, so that what is tested is what a page loads. With LOADER=1, the loader is served in its place.
import '../../dist/track-elements.js';
import { sleep, until } from '../support/wait.js';

export { expect, sleep, until };
export const events = [];
export const warnings = [];

const { warn } = console;
let pageNumber = 0;

addEventListener('track-event', ({ detail }) => events.push(detail));

beforeEach(() => {
  // A new path is a new page view, so that no test has seen another's items.
  history.replaceState(null, '', `/page-${++pageNumber}${location.search}`);
  events.length = warnings.length = 0;
  console.warn = (message) => warnings.push(message);
});

afterEach(async () => {
  console.warn = warn;
  fixtureCleanup();
  delete document.hidden;
  scrollTo(0, 0);
  await frames(1);
});

/** Waits until observers have had the chance to report. */
export async function frames(count = 4) {
  while (count--) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Waits until an impression with this dwell has counted. Any with a shorter one that began before would have, too. */
export async function outlastDwell(dwell) {
  const html = `<track-visible dwell="${dwell}"><p style="position:fixed;top:0">Witness</p></track-visible>`;
  const witness = fixtureSync(html);
  await new Promise((resolve) => witness.addEventListener('track-event', (event) => resolve(event.stopPropagation())));
  witness.remove();
}

export async function mount(html) {
  const root = fixtureSync('<div></div>');
  root.setHTMLUnsafe(html);
  await frames(1);
  await until(() => !globalThis[Symbol.for('track-elements:parts')].waiting.size, 'the parts');
  await frames(3);
  return root;
}

export const $ = (selector) => document.querySelector(selector);
export const ofKind = (kind) => events.filter((event) => event.kind === kind);
export const names = (kind) => ofKind(kind).map(({ name }) => name);
export const facts = (kind) => ofKind(kind).map((event) => event.facts);

export async function click(target, button = 'left') {
  const { x, y, width, height } = (typeof target === 'string' ? $(target) : target).getBoundingClientRect();
  await sendMouse({ type: 'click', button, position: [Math.round(x + width / 2), Math.round(y + height / 2)] });
  await frames(1);
}

export async function press(key) {
  await sendKeys({ press: key });
  await frames(1);
}

/** One key a call, or WebKit's driver loses doubled letters. */
export async function type(text) {
  for (const key of text) await sendKeys({ type: key });
}

export async function scroll(top, element = document.scrollingElement) {
  element.scrollTop = top;
  await frames();
}

/** The test runner has one tab, so this stands in for switching to another. */
export async function setHidden(hidden) {
  Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
  document.dispatchEvent(new Event('visibilitychange'));
  await frames();
}
