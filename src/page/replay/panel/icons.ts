import { html, type TemplateResult } from 'lit';

const PATHS = {
  record: 'M8 3.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9z',
  stop: 'M4.5 4.5h7v7h-7z',
  play: 'M5 3.5v9L12.5 8z',
  pause: 'M4.5 4h1.5v8H4.5zM10 4h1.5v8H10z',
  save: 'M8 2.5v7.5M5 7l3 3 3-3M3 13h10',
  load: 'M8 10V2.5M5 5.5l3-3 3 3M3 13h10',
  share: 'M6.5 9.5l3-3M7.5 4.5l1-1a2.8 2.8 0 0 1 4 4l-1 1M8.5 11.5l-1 1a2.8 2.8 0 0 1-4-4l1-1',
  fold: 'M4 6l4 4 4-4',
  unfold: 'M4 10l4-4 4 4',
};

export type Icon = keyof typeof PATHS;

export function icon(name: Icon): TemplateResult {
  return html`<svg class=${name} viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]}></path></svg>`;
}
