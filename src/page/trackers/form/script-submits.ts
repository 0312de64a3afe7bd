import { guarded } from '../../core/guard.js';

const listeners = new Set<(form: HTMLFormElement) => void>();
let isWrapped = false;

/** `form.submit()` fires no event of its own, and `formdata` also fires when an app merely saves a draft. */
export function onScriptSubmit(listener: (form: HTMLFormElement) => void): () => void {
  if (!isWrapped) {
    const { submit } = HTMLFormElement.prototype;
    HTMLFormElement.prototype.submit = function () {
      submit.call(this);
      listeners.forEach((each) => guarded(each)(this));
    };
  }
  isWrapped = true;
  listeners.add(listener);
  return () => listeners.delete(listener);
}
