import { COMMAND_BINDING, type Journey } from '../../../common/journey/journey.js';

/** The command cannot ask for the journey at the end, since the person may simply close the window. */
export function tellCommand(journey: Journey, ended: boolean): void {
  const tell: unknown = Reflect.get(globalThis, COMMAND_BINDING);
  if (typeof tell === 'function') tell(JSON.stringify(journey), ended);
}
