import { sleep } from '../support/wait.js';
import { inTurns, median, withPage } from './page-rig.js';
import { trackers } from './page-trackers.js';

const KEYS = 300;

/** Each label repeats what is typed, so that every key also changes the form's markup. */
const formOf = (count) =>
  `<track-form name="f" conversion="auto"><form>${Array.from(
    { length: count },
    (_, n) =>
      `<p><label>Field <input name="f${n}" oninput="nextElementSibling.textContent = value.length"><small></small></label></p>`,
  ).join('')}<button>Send</button></form></track-form>`;

/** Main-thread time for a key press in a small form and in a large one. */
export async function keys() {
  const rows = {};
  for (const count of [5, 500]) {
    const runs = await inTurns(5, { none: trackers.none, ours: trackers['track-elements'] }, (tracker) =>
      withPage(tracker, formOf(count), async ({ page, metric }) => {
        await sleep(500);
        await page.locator('input').first().click();
        // Layout and paint grow with the page whether it is tracked or not, and would drown the difference.
        const before = await metric('ScriptDuration');
        await page.keyboard.type('a'.repeat(KEYS), { delay: 5 });
        return (1000 * ((await metric('ScriptDuration')) - before)) / KEYS;
      }),
    );
    rows[`${count} fields`] = { 'ms of script added per key': +(median(runs.ours) - median(runs.none)).toFixed(3) };
  }
  return rows;
}
