/** How the browser is set up, for `verify` and `record` alike. */
export interface BrowserOptions {
  base: URL;
  /** Sent to the site's own origin only. */
  headers: Record<string, string>;
  /** A file of cookies and local storage, in Playwright's format. */
  storageState?: string;
  /** One of Playwright's devices, in place of the recorded one. */
  device?: string;
  browser?: string;
}

export interface VerifyOptions extends BrowserOptions {
  journeys: string[];
  ignore: string[];
  values: Record<string, string>;
  /** The start of an endpoint in the journeys, and what stands there on this site. */
  endpoints: [recorded: string, now: string][];
  dismiss: string[];
  timeout: number;
  update: boolean;
  headed: boolean;
  junit?: string;
  html?: string;
}

export interface RecordOptions extends BrowserOptions {
  out: string;
}
