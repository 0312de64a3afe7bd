import { overlap } from '../../common/fingerprint/text.js';
import type { Rect } from '../../common/fingerprint/traits.js';

/** 1 in the same place, falling to a third at 250 pixels. Further down a page, things drift further. */
export function comparePositions(a?: Rect, b?: Rect): number {
  if (!a || !b) return 0;
  const drift = 1 + Math.min(a[1], b[1], 4000) / 500;
  return Math.exp(-Math.hypot(a[0] - b[0], (a[1] - b[1]) / Math.max(drift, 1)) / 250);
}

/** Tells the top of a page from its foot, however long the page has become. */
export function compareDepths(a?: Rect, b?: Rect): number {
  if (!a || !b) return 0;
  const [upper, lower] = [Math.max(0, Math.min(a[1], b[1])), Math.max(0, a[1], b[1])];
  return (upper + 300) / (lower + 300);
}

export function compareSizes(a?: Rect, b?: Rect): number {
  if (!a || !b) return 0;
  const ratio = (x: number, y: number) => (Math.min(x, y) + 1) / (Math.max(x, y) + 1);
  return ratio(a[2], b[2]) * ratio(a[3], b[3]);
}

/** The path without positions, which the rows of a list have in common. */
export function shapeOf(path: string): string {
  return path.replace(/\[\d+\]/g, '');
}

/** Compares the steps that two paths take, in whatever depth. */
export function comparePaths(a: string, b: string): number {
  const links = (path: string) => {
    const steps = path.split('/').slice(3);
    return new Set([...steps.map((step, at) => `${steps[at - 1]}/${step}`), ...shapeOf(path).split('/').slice(3)]);
  };
  return a === b ? 1 : overlap(links(a), links(b));
}

/** The outermost landmark on a path, or an empty string. */
export function regionOf(path: string): string {
  return /\/(header|footer|nav|aside|dialog|main)\[/.exec(path)?.[1] ?? '';
}

/** Whether one of the two elements is inside the other. */
export function nested(a: string, b: string): boolean {
  return a.startsWith(`${b}/`) || b.startsWith(`${a}/`);
}
