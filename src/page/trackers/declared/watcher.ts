// Runs trackers that are declared by a `data-track-*` attribute or a `selector`. One `MutationObserver` tells when the
// page has changed. Each rule then finds its matches again, and starts or stops a tracker on each.

import { notifyChange } from '../../core/changes.js';
import type { Declaration, Running, Tracker } from '../../core/declaration.js';
import { guarded, later } from '../../core/guard.js';
import { rootOf } from '../../core/listen.js';
import { textOption, warnOption } from '../../core/options.js';
import { parkingListeners } from '../../core/parking.js';
import { attribute, matches } from '../../core/tree.js';
import { observeMutations } from './mutations.js';
import { Rule } from './rule.js';
import { declarationFor } from './selectors.js';

type Root = Document | ShadowRoot;
/** A selector's rule. It remembers whether it matched when `debug` last logged it. */
type SelectorRule = Rule & { family: string; matched?: boolean };

/** Options that can change what a running tracker does. Watching every attribute would slow an app's rendering. */
const OPTIONS = 'scope section field data disabled pages buffer ratio dwell viewable repeat on names'.split(' ');

/** Turbo ends a preview a moment before it swaps the real body in. */
const TURBO_SWAP_MS = 500;
/** Past this many records or nodes, one scan is cheaper than a look at each. */
const MANY = 100;

const roots = new Set<Root>();
const attributeRules = new Map<string, Rule>();
const selectorRules = new Map<Element, SelectorRule>();
/** Matches an element with any of the watched attributes. */
let anyAttribute = ':not(*)';
let scanQueued = false;

/**
 * Whether a selector applies in this root. One in the document reaches into shadow roots; one in a shadow root stays
 * there.
 */
const reaches = (host: Element, root: Node): boolean => [document, root].includes(host.getRootNode());
const findAll = (within: Root[], selector: string): Element[] =>
  within.flatMap((root) => [...root.querySelectorAll(selector)]);

function logMatching(host: Element, rule: SelectorRule, matched: boolean): void {
  if (matched === (rule.matched ?? true) || document.readyState === 'loading') return;
  if (![...document.getElementsByTagName('track-sink')].some((sink) => (sink as { debug?: boolean }).debug)) return;
  rule.matched = matched;
  console.info(
    `track-elements: <${host.localName} selector="${rule.selector}"> ${matched ? 'now matches' : 'matches nothing'}`,
    host,
  );
}

/** Brings every rule up to date, and returns whether any gained or lost a match. */
function scan(): boolean {
  let changed = false;
  scanQueued = false;
  for (const root of roots) if (!root.isConnected) roots.delete(root);
  // One query serves all the attributes, so a page that has none pays for one.
  const marked = findAll([...roots], anyAttribute);
  for (const [family, rule] of attributeRules) {
    if (rule.apply(marked.filter((element) => attribute(element, 'data-track-' + family) !== null))) changed = true;
  }
  for (const [host, rule] of selectorRules) {
    const found = findAll(
      [...roots].filter((root) => reaches(host, root)),
      rule.selector,
    );
    if (rule.apply(found)) changed = true;
    logMatching(host, rule, found.length > 0);
  }
  return changed;
}

export function scanSoon(): void {
  // While HTML streams in, the parser runs microtasks at each custom element.
  if (!scanQueued) (document.readyState === 'loading' ? setTimeout : queueMicrotask)(guarded(scan));
  scanQueued = true;
}

/** Whether a mutation calls for a scan. A scan reads the whole page, which a ticking clock should not cause. */
function mayChangeMatches({ attributeName, addedNodes, removedNodes }: MutationRecord): boolean {
  if (attributeName) return attributeName !== 'style';
  const mayMatch = (node: Node) =>
    node instanceof Element &&
    (selectorRules.size || matches(node, anyAttribute) || Element.prototype.querySelector.call(node, anyAttribute));
  return addedNodes.length + removedNodes.length > MANY || [...addedNodes, ...removedNodes].some(mayMatch);
}

function onMutations(records?: MutationRecord[]): boolean {
  if (records && records.length < MANY && !records.some(mayChangeMatches)) return false;
  let changed = false;
  if (document.readyState === 'loading') scanSoon();
  else changed = scan();
  if (!records) {
    attributeRules.forEach((rule) => rule.update());
    notifyChange();
  }
  for (const record of records ?? []) {
    const name = record.attributeName;
    if (name === 'data-turbo-preview') later(() => notifyChange(), TURBO_SWAP_MS);
    else if (name?.startsWith('data-')) {
      attributeRules.forEach((rule) => rule.update(record.target as Element));
      notifyChange(record.target as Element);
    }
    if (name === 'data-turbo-preview' || name?.startsWith('data-track-')) changed = true;
  }
  return changed;
}

const startObserving = observeMutations({
  changed: onMutations,
  targets() {
    const names = [...OPTIONS, ...attributeRules.keys()].map((name) => 'data-track-' + name);
    // A selector may depend on any attribute.
    const attributeFilter = selectorRules.size ? undefined : [...names, 'data-page-id', 'data-turbo-preview'];
    return [roots, { subtree: true, childList: true, attributes: true, attributeFilter }];
  },
});

function observe(): void {
  parkingListeners.add(scanSoon);
  startObserving();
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

export function followSelector(declaration: Declaration, tracker: Tracker = () => undefined): Running {
  const { element: host, family } = declaration;
  const selector = textOption(declaration, 'selector');
  try {
    host.matches(selector);
  } catch {
    warnOption(declaration, 'selector', 'use a valid CSS selector');
    return {};
  }
  const rule = new Rule(selector, tracker, (element) => declarationFor(declaration, element));
  selectorRules.set(host, Object.assign(rule, { family }));
  observe();
  return {
    update() {
      rule.update();
      notifyChange();
      notifyChange(host);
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
    const applies = rule.family === family && host.isConnected && matches(element, rule.selector);
    if (applies && reaches(host, rootOf(element))) found.push(rule.declare(element));
  }
  return found;
}
