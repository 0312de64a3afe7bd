import { hasDate, kindOf } from './addresses.js';

/** A calendar links on to its next month for ever. */
const MAX_DATED_IN_A_ROW = 6;

export interface Target {
  url: URL;
  /** The page that links to it. */
  from?: Target;
}

interface Group<Part> {
  taken: number;
  waiting: number;
  parts: Part;
}

const leastTaken = <Part>(groups: Map<string, Group<Part>>): Group<Part> | undefined =>
  [...groups.values()].filter(({ waiting }) => waiting).sort((one, other) => one.taken - other.taken)[0];

function groupIn<Part>(groups: Map<string, Group<Part>>, name: string, parts: Part): Group<Part> {
  const group = groups.get(name) ?? { taken: 0, waiting: 0, parts };
  groups.set(name, group);
  group.waiting++;
  return group;
}

function datedInARow({ url, from }: Target): number {
  return hasDate(url) && from && kindOf(from.url).kind === kindOf(url).kind ? 1 + datedInARow(from) : 0;
}

/** The pages that are still to be read. It takes evenly from each section, and within one from each kind of page. */
export class Frontier {
  readonly #known = new Set<string>();
  readonly #sections = new Map<string, Group<Map<string, Group<Target[]>>>>();
  readonly #passedOver: Target[] = [];

  /** Returns whether the address is new. */
  note({ href }: URL): boolean {
    const key = href.replace(/\/index\.html?(?=$|[?#])/, '/');
    return !this.#known.has(key) && !!this.#known.add(key);
  }

  add(target: Target): void {
    if (!this.note(target.url)) return;
    const { section, kind } = kindOf(target.url);
    if (datedInARow(target) > MAX_DATED_IN_A_ROW) this.#passedOver.push(target);
    else groupIn<Target[]>(groupIn(this.#sections, section, new Map()).parts, kind, []).parts.push(target);
  }

  take(most: number): Target[] {
    const taken: Target[] = [];
    for (let section; taken.length < most && (section = leastTaken(this.#sections));) {
      const kind = leastTaken(section.parts) as Group<Target[]>;
      taken.push(kind.parts.shift() as Target);
      for (const group of [section, kind]) Object.assign(group, { taken: group.taken + 1, waiting: group.waiting - 1 });
    }
    return taken;
  }

  /** How many known pages of each kind were not read, with the largest first. */
  leftOut(): [kind: string, pages: number][] {
    const waiting = [...this.#sections.values()].flatMap(({ parts }) =>
      [...parts.values()].flatMap((kind) => kind.parts),
    );
    const counts = new Map<string, number>();
    for (const { kind } of [...waiting, ...this.#passedOver].map(({ url }) => kindOf(url)))
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return [...counts].sort((one, other) => other[1] - one[1]);
  }
}
