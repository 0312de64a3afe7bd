import type { Device } from '../../../common/journey/journey.js';

/** What a page may go by, besides the window's size, to show something else. */
export function currentDevice(): Device {
  const { userAgent, language } = navigator;
  const touch = matchMedia('(hover: none) and (pointer: coarse)').matches;
  return {
    ...(touch && { touch }),
    ...(devicePixelRatio !== 1 && { scale: Math.round(devicePixelRatio * 100) / 100 }),
    ...(/Mobi|Android|iPad/.test(userAgent) && { userAgent: userAgent.replace(/[^ -~]/g, '') }),
    // On a system with no language set, Chromium says "en-US@posix".
    language: /^[a-z]{2,3}(-\w+)*/i.exec(language)?.[0],
    timeZone: new Intl.DateTimeFormat().resolvedOptions().timeZone?.replace('Etc/Unknown', 'UTC'),
    ...(matchMedia('(prefers-color-scheme: dark)').matches && { dark: true }),
  };
}
