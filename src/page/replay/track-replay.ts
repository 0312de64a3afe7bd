import { html, LitElement, type PropertyValues, type TemplateResult } from 'lit';
import { downloadJson } from '../core/download.js';
import { isOn } from '../core/options.js';
import { Session, type Panel, type State } from './session.js';
import { count } from '../../common/journey/describe.js';
import type { Journey } from '../../common/journey/journey.js';
import { parseJourney } from '../../common/journey/parse.js';
import type { Result } from '../../common/journey/run.js';
import type { Values } from './page/controls.js';
import type { Locator } from './page/extensions.js';
import { noticeOf, type Notice } from './panel/notice.js';
import { Ring } from './panel/ring.js';
import { styles } from './panel/styles.js';
import { renderPanel, type Commands } from './panel/view.js';
import type { Pace } from './play/page-stage.js';
import { folderOf, positive, settingsOf, type PlayOptions } from './play/settings.js';
import { fetchJourney, linkedId, shareJourney } from './share.js';

const session = new Session();
/** A link is acted on once, however often the element is connected. */
let linkHandled = false;

/**
 * A panel that records what a person does and the track events that come of it, plays that again, and compares.
 * Put it on every page of the journey. No sink takes the events of a replay.
 * @tagname track-replay
 * @fires {CustomEvent<Result>} replay:ended - A replay is over, with its result. It is raised on the page where it ended.
 */
export class TrackReplay extends LitElement {
  static override styles = styles;
  static override properties = {
    collector: {},
    base: {},
    speed: { type: Number },
    pace: {},
    timeout: { type: Number },
    ignore: {},
    autoplay: { converter: isOn },
    collapsed: { converter: isOn },
    token: { attribute: false },
    locator: { attribute: false },
    values: { attribute: false },
  };

  /** The collector's address, for sharing journeys and for playing shared links. */
  declare collector?: string;
  /** The folder that is the site's root, so that a journey recorded under one folder plays under another. Default: `/`. */
  declare base?: string;
  /** 2 plays twice as fast as recorded. Default: 1. */
  declare speed?: number;
  /** Milliseconds before each kind of step, in place of the recorded pause: `click:300 type:0 keys:20`. */
  declare pace?: string | Pace;
  /** How long to wait for a late element, in milliseconds. Default: 5000. */
  declare timeout?: number;
  /** Keys of `data` to leave out of the comparison, separated by spaces. */
  declare ignore?: string | string[];
  /** Plays a shared link without asking. */
  declare autoplay?: boolean;
  /** Shows only the sign, until it is unfolded. */
  declare collapsed?: boolean;
  /** The collector's token, for sharing. Without it the panel asks. It is never stored. */
  declare token?: string;
  /** Replaces the built-in `fingerprint` and `locate`. */
  declare locator?: Locator;
  /** Values for the fields that were withheld from the recording, by name, or a function that gives them. */
  declare values?: Values;

  #notice?: Notice;
  #ring?: Ring;
  #shown = false;

  /** `idle`, `recording`, `playing` or `paused`. */
  get state(): State {
    return session.state;
  }

  /** The journey that was last recorded, loaded or played in this tab. Setting it checks it, and throws if it is damaged. */
  get journey(): Journey | undefined {
    return session.journey;
  }

  set journey(journey: Journey | string | Uint8Array | undefined) {
    session.journey = journey == null ? undefined : parseJourney(journey);
  }

  /** Starts to record. It goes on across page loads, until `stop()`. */
  record(): void {
    if (!this.isConnected)
      throw new Error('<track-replay> records only while it is in the page, where its sign shows.');
    session.record(folderOf(this.base));
    this.#say();
  }

  /** Ends a recording or a replay, and returns the journey. */
  stop(): Journey | undefined {
    return session.stop();
  }

  /**
   * Plays a journey on this page as it stands, and resolves with `{ ok, steps, differences }`.
   * If the journey loads another page, the result comes there as `replay:ended`. A damaged journey is rejected.
   */
  async play(journey: Journey | string | undefined = this.journey, options: PlayOptions = {}): Promise<Result> {
    try {
      if (journey === undefined) throw new Error('There is no journey to play. Record or load one.');
      const checked = parseJourney(journey);
      const { speed = this.speed, pace = this.pace, timeout = this.timeout, ignore = this.ignore } = options;
      this.#say();
      return await session.play(
        checked,
        settingsOf(checked, { ...options, speed, pace, timeout, ignore }, this.base),
        options.values,
      );
    } catch (error) {
      this.#say(noticeOf(error as Error));
      throw error;
    }
  }

  /** Holds a replay where it is. */
  pause(): void {
    session.pause(true);
  }

  /** Lets a paused replay go on. */
  resume(): void {
    session.pause(false);
  }

  /** Stores a journey in the collector, and resolves with the link that plays it. */
  async share(journey: Journey | undefined = this.journey): Promise<string> {
    if (!this.collector) throw new Error('Sharing needs the "collector" attribute on <track-replay>.');
    if (!this.token) throw new Error('Sharing needs the collector\'s token in the "token" property.');
    if (!journey) throw new Error('There is no journey to share. Record or load one.');
    return shareJourney(parseJourney(journey), this.collector, this.token);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#ring ??= new Ring();
    session.attach(this.#panel);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#ring?.show();
    session.detach(this.#panel);
  }

  protected override updated(changed: PropertyValues<this>): void {
    // A replay that comes from another page keeps its speed through this element's first update.
    if (changed.has('speed') && this.#shown && session.playback) {
      session.playback.settings.speed = positive('speed', this.speed, 1);
    }
    this.#shown = true;
    const id = !linkHandled && linkedId();
    if (id && session.state === 'idle') this.#attempt(() => this.#openLink(id));
  }

  protected override render(): TemplateResult {
    const speed = session.playback?.settings.speed ?? positive('speed', this.speed, 1);
    const view = { session, speed, notice: this.#notice, collapsed: isOn(this.collapsed), canShare: !!this.collector };
    return html`${this.#ring?.element}${renderPanel(view, this.#commands)}`;
  }

  #say(notice?: Notice): void {
    this.#notice = notice;
    if (notice) this.collapsed = false;
    this.requestUpdate();
  }

  /** The control that was pressed is about to be replaced, and the keyboard must not lose its place. */
  #focusAfterUpdate(selector: string): void {
    void this.updateComplete.then(() => this.renderRoot.querySelector<HTMLElement>(selector)?.focus());
  }

  /** Runs a command of the panel, whose errors are for the person to read. */
  #attempt(command: () => Promise<unknown>): void {
    command().catch((error: Error) => this.#say(noticeOf(error)));
  }

  async #openLink(id: string): Promise<void> {
    if (!this.collector) {
      // A script may yet set it, so the link is looked at again at the next update.
      if (this.#notice) return;
      throw new Error('This link holds a journey, but <track-replay> has no "collector" to fetch it from.');
    }
    linkHandled = true;
    const journey = (session.journey = await fetchJourney(id, this.collector));
    if (isOn(this.autoplay)) await this.play(journey, { restart: true });
    const steps = count(journey.steps.length, 'step');
    const text = `This link holds a journey of ${steps}. It will click, type and send forms on this site as you.`;
    this.#say({ text, asks: 'consent' });
  }

  readonly #panel: Panel = {
    element: this,
    highlight: (element) => this.#ring?.show(element),
    onEnd: (outcome) => {
      this.#say(noticeOf(outcome, this.journey));
      const detail =
        outcome instanceof Error ? { ok: false, steps: [], differences: [], error: outcome.message } : outcome;
      this.dispatchEvent(new CustomEvent('replay:ended', { detail, bubbles: true, composed: true }));
    },
  };

  readonly #commands: Commands = {
    record: () => {
      this.record();
      this.#focusAfterUpdate('.head button');
    },
    stop: () => {
      this.stop();
      this.collapsed = false;
      this.#focusAfterUpdate('.row button');
    },
    pause: () => this.pause(),
    resume: () => this.resume(),
    play: () => this.#attempt(() => this.play(this.journey, { restart: true })),
    playWith: (typed) => this.#attempt(() => this.play(this.journey, { restart: true, typed })),
    save: () => this.journey && downloadJson('journey.json', this.journey),
    dismiss: () => {
      this.#say();
      this.#focusAfterUpdate('.row button');
    },
    toggle: () => (this.collapsed = !isOn(this.collapsed)),
    setSpeed: (speed) => {
      this.speed = speed;
      if (session.playback) session.playback.settings.speed = speed;
    },
    load: (file) =>
      this.#attempt(async () => {
        this.journey = new Uint8Array(await file.arrayBuffer());
        this.#say({ text: `Loaded ${file.name}.` });
      }),
    share: (token) =>
      this.#attempt(async () => {
        const given = token ?? this.token;
        if (given) {
          const link = await shareJourney(this.journey as Journey, this.collector as string, given);
          this.token = given;
          this.#say({ text: 'Anyone with this link can read and play the journey.', link });
        } else {
          this.#say({ text: "Sharing needs the collector's token.", asks: 'token' });
        }
        this.#focusAfterUpdate('input:not([hidden])');
      }),
  };
}

declare global {
  interface HTMLElementTagNameMap {
    'track-replay': TrackReplay;
  }
  interface GlobalEventHandlersEventMap {
    'replay:ended': CustomEvent<Result>;
  }
}
