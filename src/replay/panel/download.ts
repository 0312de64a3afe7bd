import type { Journey } from '../journey/journey.js';

export function download(journey: Journey): void {
  const href = URL.createObjectURL(new Blob([`${JSON.stringify(journey, null, 2)}\n`], { type: 'application/json' }));
  // The link is not in the page, so no tracker hears its click.
  Object.assign(document.createElement('a'), { href, download: 'journey.json' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
