import { notifyChange } from '../../core/changes.js';
import type { Declaration, Running, Tracker } from '../../core/declaration.js';
import { rootOf } from '../../core/listen.js';
import { textOption, warnOption } from '../../core/options.js';
import type { TrackerElement } from '../../core/tracker-element.js';
import { attribute, matches } from '../../core/tree.js';
import { Rule } from './rule.js';
import { declarationFor } from './selectors.js';

type Root = Document | ShadowRoot;

/** Options that can change what a running tracker does. Watching every attribute would slow an app's rendering. */
const OPTIONS = 'scope section field data disabled pages buffer ratio dwell viewable repeat on'.split(' ');

/** Turbo ends a preview a moment before it swaps the real body in. */
const TURBO_SWAP_MS = 500;
const MANY_RECORDS = 100;

const roots = new Set<Root>();
const attributeRules = new Map<string, Rule>();
/** By host, with whether it matched anything when that was last logged. */
const selectorRules = new Map<TrackerElement, Rule & { matched?: boolean }>();
/** Matches an element with any of the watched attributes. */
let anyAttribute = ':not(*)';
let observer: MutationObserver | undefined;
let scanQueued = false;

/** A host in the document reaches into shadow roots; one in a shadow root stays there. */
const reaches = (host: Element, root: Node): boolean => [document, root].includes(host.getRootNode());
const findAll = (within: Root[], selector: string): Element[] => within.flatMap((root) => [...root.querySelectorAll(selector)]);

function scan(): void {
  scanQueued = false;
  for (const root of roots) if (!root.isConnected) roots.delete(root);
  // One query serves all the attributes, so a page that has none pays for one.
  const marked = findAll([...roots], anyAttribute);
  for (const [family, rule] of attributeRules) {
    rule.apply(marked.filter((element) => attribute(element, 'data-track-' + family) !== null));
  }
  const debug = selectorRules.size && [...document.getElementsByTagName('track-sink')].some((sink) => (sink as { debug?: boolean }).debug);
  for (const [host, rule] of selectorRules) {
    const found = findAll([...roots].filter((root) => reaches(host, root)), rule.selector);
    rule.apply(found);
    if (debug && document.readyState !== 'loading' && found.length > 0 !== (rule.matched ?? true)) {
      rule.matched = found.length > 0;
      console.info(`track-elements: <${host.localName} selector="${rule.selector}"> ${rule.matched ? 'now matches' : 'matches nothing'}`, host);
    }
  }
}

export function scanSoon(): void {
  if (!scanQueued) queueMicrotask(scan);
  scanQueued = true;
}

/** A scan reads the whole page, which a ticking clock or an animation should not cause. */
function mayChangeMatches({ attributeName, addedNodes, removedNodes }: MutationRecord): boolean {
  if (attributeName) return attributeName !== 'style';
  return [...addedNodes, ...removedNodes].some(
    (node) =>
      node instanceof Element &&
      (selectorRules.size || matches(node, anyAttribute) || Element.prototype.querySelector.call(node, anyAttribute)),
  );
}

function onMutations(records: MutationRecord[]): void {
  // Past a few records, one scan is cheaper than a look at each.
  if (records.length < MANY_RECORDS && !records.some(mayChangeMatches)) return;
  // While HTML streams in, the parser would otherwise cause a scan for each custom element.
  if (document.readyState !== 'loading') scan();
  else if (!scanQueued) {
    scanQueued = true;
    setTimeout(scan);
  }
  for (const { attributeName, target } of records) {
    if (attributeName === 'data-turbo-preview') setTimeout(() => notifyChange(), TURBO_SWAP_MS);
    else if (attributeName?.startsWith('data-')) {
      attributeRules.forEach((rule) => rule.update(target as Element));
      notifyChange(target as Element);
    }
  }
}

function observe(): void {
  observer ??= new MutationObserver(onMutations);
  const names = [...OPTIONS, ...attributeRules.keys()].map((name) => 'data-track-' + name);
  // A selector may depend on any attribute.
  const attributeFilter = selectorRules.size ? undefined : [...names, 'data-page-id', 'data-turbo-preview'];
  for (const root of roots) observer.observe(root, { subtree: true, childList: true, attributes: true, attributeFilter });
  scanSoon();
}

/** Looks for attribute and selector declarations in a shadow root too. A root that holds a `track-*` element is watched already. */
export function watchRoot(root: Node): void {
  if (roots.has(root as Root) || !(root === document || root instanceof ShadowRoot)) return;
  roots.add(root as Root);
  observe();
}

/** Runs a tracker on each element that has the attribute `data-track-<family>`. */
export function watchAttribute(family: string, tracker: Tracker): void {
  attributeRules.set(family, new Rule(`[data-track-${family}]`, tracker, (element) => ({ element, family })));
  anyAttribute = [...attributeRules.values()].map(({ selector }) => selector).join();
  observe();
}

export function followSelector(host: TrackerElement): Running {
  const { declaration } = host;
  const selector = textOption(declaration, 'selector');
  try {
    host.matches(selector);
  } catch {
    warnOption(declaration, 'selector', 'use a valid CSS selector');
    return {};
  }
  const tracker = (host.constructor as typeof TrackerElement).tracker ?? (() => undefined);
  const rule = new Rule(selector, tracker, (element) => declarationFor(declaration, element));
  selectorRules.set(host, rule);
  observe();
  return {
    update() {
      rule.update();
      notifyChange();
    },
    stop() {
      rule.apply([]);
      selectorRules.delete(host);
      observe();
      notifyChange();
    },
  };
}

/** The attribute and selector declarations that apply to an element at this moment, whether or not a scan has seen it. */
export function findDeclarations(element: Element, family: string): Declaration[] {
  const found: Declaration[] = attribute(element, 'data-track-' + family) === null ? [] : [{ element, family }];
  for (const [host, rule] of selectorRules) {
    const applies = host.declaration.family === family && host.isConnected && matches(element, rule.selector);
    if (applies && reaches(host, rootOf(element))) found.push(rule.declare(element));
  }
  return found;
}

