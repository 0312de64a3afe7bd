import { randomUUID } from 'node:crypto';
import { event } from './support.js';

// A step is a kind and its facts. A place is written `section/field`.

const at = (place) => {
  const [section, field] = place.split('/');
  return { ...(section && { section }), ...(field && { field, type: 'text' }) };
};
export const viewed = ['form_view'];
export const shown = (section, ...names) => [
  'form_fields_view',
  { section, fields: names.map((name) => ({ name, type: 'text' })) },
];
export const used = (place, ms, hesitation) => ['form_field_interaction', { ...at(place), ms, hesitation }];
export const refused = (place, error) => ['form_field_error', { ...at(place), error }];
export const abandoned = (place) => ['form_abandon', at(place)];
export const submitted = ['form_submit'];
export const converted = ['form_conversion'];
export const convertedBy = (by) => ['form_conversion', { by }];
export const returned = ([kind, facts]) => [kind, { ...facts, returned: true }];
export const blocked = (count, [kind, facts]) => [kind, { ...facts, blocked: count }];
/** What a submit that nothing cancels raises. */
export const posted = [submitted, convertedBy('submit')];

/** Marks a step as belonging to the view of an earlier page, by its place in the visit. */
export const onPage = (page, [kind, facts]) => [kind, facts, page];

/** The events of one visit, `gap` milliseconds apart. Page `n` is at `/n`, and is a page view, with the page's `facts`, and its steps. */
export function visitOf(pages, { name = 'order', start = Date.now() - 3_600_000, gap = 1000 } = {}) {
  const visit = randomUUID();
  const views = pages.map(() => randomUUID());
  let ts = start - gap;
  return pages.flatMap((steps, index) =>
    [['pageview', steps.facts], ...steps].map(([kind, facts = {}, page = index]) =>
      event({ kind, name, facts, visit, view: views[page], url: `https://shop.example/${page}`, ts: (ts += gap) }),
    ),
  );
}

/** The fields' counts under one key, by name, without the zeros. */
export const countsOf = (fields, key) =>
  Object.fromEntries(fields.filter((field) => field[key]).map((field) => [field.name, field[key]]));
export const exits = (fields) => countsOf(fields, 'left');
