import type { Journey } from '../journey/journey.js';

/** The function that `track-elements record` puts into the page, to be given the journey as it grows. */
export const COMMAND_BINDING = 'trackElementsRecorded';

/** The command cannot ask for the journey at the end, since the person may simply close the window. */
export function tellCommand(journey: Journey, ended: boolean): void {
  const tell: unknown = Reflect.get(globalThis, COMMAND_BINDING);
  if (typeof tell === 'function') tell(JSON.stringify(journey), ended);
}
