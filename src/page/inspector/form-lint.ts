import { flagOption } from '../core/options.js';
import { ancestors, descendants, matches } from '../core/tree.js';
import type { Problem } from './problem.js';
import { tagOf, type Item } from './find-trackers.js';

/** A form builder's counter, such as `input_3` or `wpforms[fields][2]`, or a name too short to say anything. */
const SAYS_NOTHING = /^[\W_]*$|(^|(^|[\W_])(fields?|input|entry|element|text|f|q))[\W_]*\d[\W\d_]*$/i;
const MEND = 'Give it a name or a label, or put it in <track-field name="…">.';

/** What would make a form's figures hard to read, or wrong. */
export function* formProblems({ declaration, markup, sinks, fields }: Item): Generator<Problem> {
  if (!fields) return;
  const { element } = declaration;
  for (const field of fields.unnamed) {
    const message = `A field, <${tagOf(field)}>, has no name, and is reported by its type. ${MEND}`;
    yield { rule: 'field-name', element: field, markup, message };
  }
  for (const { name } of fields.sections.flatMap((section) => section.fields ?? [])) {
    if (!SAYS_NOTHING.test(name)) continue;
    const message = `The field "${name}" will be hard to know in the report. Put it in <track-field name="…">.`;
    yield { rule: 'field-name', element, markup, message };
  }
  const posts = [...ancestors(element), ...descendants(element)].some((each) => matches(each, 'form[method=post]'));
  const hasVisit = (sink: Element) => flagOption({ element: sink, host: sink, family: 'sink' }, 'visit');
  if (posts && sinks.length && !sinks.some(hasVisit)) {
    const message =
      'It posts to a server, and no sink has "visit". A try that the server refuses will count as a conversion, ' +
      'and each page as another person. Use <track-sink visit>.';
    yield { rule: 'no-visit', element, markup, message };
  }
}
