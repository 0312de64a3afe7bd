import { isActive } from '../../core/context.js';
import { declarationsAt, type Tracker } from '../../core/declaration.js';
import { rootOf } from '../../core/listen.js';
import { unlessSpent } from '../once.js';
import { activationListener } from './activation.js';
import { clickFacts, emitAlong } from './facts.js';

/** Clicks are matched to declarations when they happen, so a declaration costs nothing until then. */
const listenForClicks = activationListener((path) => {
  for (const element of path) {
    const declarations = declarationsAt(element, 'click').filter(isActive);
    if (!declarations.length) continue;
    const raise = (button: number) =>
      declarations.forEach((each) => unlessSpent(each, () => emitAlong(path, each, 'click', clickFacts(path, button))));
    return { element, raise };
  }
});

export const trackClicks: Tracker = ({ element }) => {
  listenForClicks(document);
  // A closed shadow root hides its content from the document's listener.
  listenForClicks(rootOf(element));
  return undefined;
};
