import { fingerprintFault, nameOf, type Fingerprint } from '../fingerprint/traits.js';
import type { Change } from './event-changes.js';
import type { Action, Choice, Content, Delivery } from './journey.js';
import { describeKey } from './keys.js';

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

const show = (value: unknown): string => (value === undefined ? '(absent)' : JSON.stringify(value));

/** `click "buy" in shop > promo {"sku":"007"}` */
export function describeEvent({ kind, name, scope, data, facts = {} }: Content): string {
  const observed = Object.entries(facts).map(([key, value]) => `${key} ${show(value)}`);
  return [
    kind,
    name && show(name),
    scope.length && `in ${scope.join(' > ')}`,
    Object.keys(data).length && show(data),
    observed.length && `(${observed.join(', ')})`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** `the sink with endpoint "/collect"` */
export function describeSink({ endpoint, recorder }: Delivery): string {
  return `the sink with ${endpoint === undefined ? `recorder ${show(recorder)}` : `endpoint ${show(endpoint)}`}`;
}

export function describeChanges(changes: Change[]): string {
  return changes.map(({ key, from, to }) => `${key} was ${show(from)}, is ${show(to)}`).join('; ');
}

export function describeTarget(target: unknown): string {
  return fingerprintFault(target) ? show(target).slice(0, 80) : nameOf(target as Fingerprint);
}

/** `click button "Add to cart" (blue mug)` */
export function describeStep({ type, target, value, withheld }: Action): string {
  const element = target === undefined ? 'the page' : describeTarget(target);
  switch (type) {
    case 'click':
      return `${value === 'double' ? 'double-click' : 'click'} ${element}`;
    case 'mouse-over':
      return `hover over ${element}`;
    case 'type':
      return `type into ${element}`;
    case 'select': {
      const choices = withheld === undefined ? (value as Choice[]).map(({ label }) => show(label)) : ['an option'];
      return `choose ${choices.join(', ') || 'nothing'} in ${element}`;
    }
    case 'check':
      return `${value ? 'check' : 'uncheck'} ${element}`;
    case 'key':
      return `press ${describeKey(String(value))} in ${element}`;
    case 'media':
      return `${typeof value === 'number' ? 'seek in' : value} ${element}`;
    case 'navigate':
      return value === 'reload' ? 'reload the page' : `go ${String(value).startsWith('/') ? 'to ' : ''}${value}`;
    default:
      return `${type} ${element}`;
  }
}
