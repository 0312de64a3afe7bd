import type { MediaFacts } from '../../../common/event.js';

/** What is remembered of one player between its DOM events. */
interface Playback {
  playing?: boolean;
  silent?: boolean;
  fullscreen?: boolean;
  /** The highest mark reported for the current source. */
  reached: number;
  /** The sources that were played, in order. */
  sources: string[];
  /** Whether it was in its last second at the latest `timeupdate`. */
  atEnd?: boolean;
  /** The seek under way goes from the end back to the start. */
  rewinding?: boolean;
}

/** The word after `video_` or `audio_`, and the mark when that is `progress`. */
export type Action = [action: string, percent?: number];

/** `played` may stop a few frames short of the end. */
const SLACK_SECONDS = 0.3;

const playbacks = new WeakMap<HTMLMediaElement, Playback>();

export function mediaFacts({ currentTime, duration }: HTMLMediaElement): MediaFacts {
  const round = (seconds: number) => Math.round(seconds * 10) / 10;
  const position = round(currentTime);
  // A live stream's duration is infinite, and before the metadata it is NaN.
  return duration > 0 && isFinite(duration)
    ? { position, duration: round(duration), percent: Math.round((100 * currentTime) / duration) }
    : { position };
}

/** Marks go by what was really played, since seeking is not watching. */
function progress({ played, duration, ended }: HTMLMediaElement, playback: Playback, marks: number[]): Action[] {
  let seconds = ended ? SLACK_SECONDS : 0;
  for (let range = 0; range < played.length; range++) seconds += played.end(range) - played.start(range);
  const passed = marks.filter((mark) => mark > playback.reached && mark <= (100 * seconds) / duration);
  playback.reached = passed.at(-1) ?? playback.reached;
  return passed.map((mark) => ['progress', mark]);
}

function start({ currentSrc }: HTMLMediaElement, playback: Playback): Action[] {
  const { sources } = playback;
  if (sources.at(-1) === currentSrc) return [['start']];
  playback.reached = 0;
  const back = sources.at(-2) === currentSrc;
  if (back) sources.pop();
  else if (sources.push(currentSrc) === 1) return [['start']];
  return [[back ? 'previous' : 'next'], ['start']];
}

/** The DOM events that would have told of a player's use before the script came. */
export function missedEvents(media: HTMLMediaElement): string[] {
  if (!media.paused) return media.readyState > 2 ? ['playing'] : [];
  return media.played.length && !playbacks.has(media) ? ['playing', 'timeupdate', media.ended ? 'ended' : 'pause'] : [];
}

/** The actions that one DOM event of a player stands for. */
export function actionsFor(media: HTMLMediaElement, type: string, marks: number[]): Action[] {
  const playback = playbacks.get(media) ?? {
    reached: 0,
    sources: [],
    silent: type === 'volumechange' ? media.defaultMuted : media.muted,
  };
  playbacks.set(media, playback);
  /** Records a state, and gives the action for it if that is a change. */
  const setState = (state: 'playing' | 'silent' | 'fullscreen', on: boolean, action: string): Action[] => {
    const changed = on !== !!playback[state];
    playback[state] = on;
    return changed ? [[action]] : [];
  };
  switch (type) {
    // `playing` also fires after each stall and seek.
    case 'playing':
      return setState('playing', true, 'start').length ? start(media, playback) : [];
    // The browser pauses at the end, and its own controls pause while a person drags the slider.
    case 'pause':
      return media.ended || media.seeking ? [] : setState('playing', false, 'pause');
    case 'ended':
      playback.playing = false;
      return [...progress(media, playback, marks), ['stop']];
    case 'emptied':
      return setState('playing', false, 'stop');
    case 'volumechange': {
      const silent = media.muted || !media.volume;
      return setState('silent', silent, silent ? 'mute' : 'unmute');
    }
    // The jump from the end to the start, in a loop or a replay, is not reported as a seek.
    case 'seeking':
      playback.rewinding = playback.atEnd && media.currentTime < SLACK_SECONDS && !media.paused;
      return [];
    case 'seeked':
      return playback.rewinding ? [] : [['seek']];
    case 'timeupdate':
      if (!media.seeking) playback.atEnd = media.currentTime > media.duration - 1;
      return progress(media, playback, marks);
    default: {
      const full = media.closest(':fullscreen') !== null;
      return media.localName === 'video' ? setState('fullscreen', full, full ? 'fullsize' : 'restore') : [];
    }
  }
}
