import { LitElement, type PropertyDeclarations } from 'lit';
import type { Goal } from '../../../common/answers.js';
import type { Session } from '../session.js';

/** A part of the report that follows the reader's choices. */
export class Panel extends LitElement {
  static override properties: PropertyDeclarations = { session: { attribute: false }, sent: { attribute: false } };

  declare session: Session;
  /** For the parts that need them: the kinds and names that the site has sent in the range, whatever the filter. */
  declare sent: Goal[];
}
