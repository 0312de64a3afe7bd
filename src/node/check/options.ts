import type { BrowserOptions } from '../verify/options.js';

export interface CheckOptions extends BrowserOptions {
  plan?: string;
  writePlan?: string;
  /** Whether events and properties that are not in the plan fail. */
  strict: boolean;
  journeys: string[];
  maxPages: number;
  /** For one page to load and be read, in milliseconds. */
  timeout: number;
  dismiss: string[];
  junit?: string;
  html?: string;
}
