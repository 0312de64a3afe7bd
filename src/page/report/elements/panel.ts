import { LitElement, type PropertyDeclarations } from 'lit';
import type { Session } from '../question.js';

/** A part of the report that follows the reader's choices. */
export class Panel extends LitElement {
  static override properties: PropertyDeclarations = { session: { attribute: false } };

  declare session: Session;
}
