import { asksForSecret } from '../../match/secret.js';
import { MAX_MESSAGE } from '../../../common/journey/dialogs.js';
import type { Dialog } from '../../../common/journey/journey.js';
import { dialogWrapper } from '../page/wrap-dialogs.js';
import type { StepLog } from './step-log.js';
import { holdsCardNumber } from './withheld.js';

/** The name under which the caller of a replay supplies the answer: the question, short of any explanation. */
const nameOf = (message: string) => /[^=?:.\n]+/.exec(message)?.[0].trim().slice(0, 60) || 'prompt';

/** Gives the function that writes a window's dialogs, with the person's answers, into the step that raised them. */
export function dialogRecorder(log: StepLog, onChange: () => void, signal: AbortSignal): (view: Window) => void {
  const secretAnswers: string[] = [];
  return dialogWrapper((type, question, ask) => {
    // A question may quote what was typed.
    const secrets = [...log.secrets, ...secretAnswers].filter((secret) => secret.length > 2);
    const message = secrets.reduce((text, secret) => text.replaceAll(secret, '...'), question).slice(0, MAX_MESSAGE);
    const answer = ask();
    const dialog: Dialog = { type, message, accepted: type === 'confirm' ? !!answer : typeof answer === 'string' };
    if (typeof answer === 'string') {
      if (asksForSecret(question) || holdsCardNumber(answer) || log.isIgnoring) {
        dialog.withheld = nameOf(message);
        secretAnswers.push(answer);
      } else dialog.text = answer;
    }
    ((log.lastPress ?? log.journey.start).dialogs ??= []).push(dialog);
    onChange();
    return answer;
  }, signal);
}
