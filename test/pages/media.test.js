import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { test } from 'node:test';
import { flush, FULL, useBrowser } from '../support/visit.js';
import { until } from '../support/wait.js';

const visit = useBrowser({ args: ['--autoplay-policy=no-user-gesture-required'] });
const pages = {
  '/clip.webm': await readFile('demo/media/range.webm'),
  '/rain.ogg': await readFile('demo/media/rain.ogg'),
};

/** Opens a player, and gives the page `act(change, event)`, which makes a change and waits for its DOM event. */
async function openPlayer(t, html) {
  const { page, site } = await visit(t, `${FULL}<track-sink endpoint="/collect"></track-sink>${html}`, { pages });
  await page.evaluate(async () => {
    const media = (window.media = document.querySelector('video, audio'));
    window.act = (change, type) =>
      new Promise((resolve) => (media.addEventListener(type, resolve, { once: true }), change(media)));
    // From a blob it can be sought without range requests.
    window.load = async (path) => {
      const src = (window[path] ??= URL.createObjectURL(await (await fetch(path)).blob()));
      await window.act(() => (media.src = src), 'canplay');
    };
  });
  const kinds = () =>
    flush(page).then(() =>
      site.events.map(({ kind, facts }) => kind + (kind.endsWith('progress') ? facts.percent : '')),
    );
  return { page, site, kinds };
}

test('a video played to its end', async (t) => {
  const { page, site, kinds } = await openPlayer(
    t,
    '<track-media name="clip" marks="50 100"><video></video></track-media>',
  );
  await page.evaluate(async () => {
    const { act, load, media } = window;
    await load('/clip.webm');
    await act(() => media.play(), 'playing');
    await act(() => (media.muted = true), 'volumechange');
    await act(() => (media.volume = 0.5), 'volumechange');
    await act(() => (media.muted = false), 'volumechange');
    await act(() => media.pause(), 'pause');
    media.playbackRate = 4;
    await act(() => media.play(), 'ended');
  });
  assert.deepEqual(
    await kinds(),
    ['start', 'mute', 'unmute', 'pause', 'start', 'progress50', 'progress100', 'stop'].map((word) => `video_${word}`),
  );
  assert.deepEqual(
    [site.events.at(-1).name, site.events.at(-1).facts],
    ['clip', { position: 6, duration: 6, percent: 100 }],
  );
});

test('seeking to 90% is not watching', async (t) => {
  const { page, kinds } = await openPlayer(t, '<video data-track-media="clip"></video>');
  await page.evaluate(async () => {
    const { act, load, media } = window;
    await load('/clip.webm');
    await act(() => (media.currentTime = 5.4), 'seeked');
    await act(() => media.play(), 'ended');
  });
  assert.deepEqual(await kinds(), ['video_seek', 'video_start', 'video_stop']);
});

test('a playlist goes to the next and the previous', async (t) => {
  const { page, kinds } = await openPlayer(
    t,
    '<track-media selector="audio" marks="100"></track-media><audio></audio>',
  );
  await page.evaluate(async () => {
    for (const path of ['/rain.ogg', '/clip.webm', '/rain.ogg'])
      await window.load(path).then(() => window.act((media) => media.play(), 'playing'));
  });
  assert.deepEqual(
    await kinds(),
    ['start', 'stop', 'next', 'start', 'stop', 'previous', 'start'].map((word) => `audio_${word}`),
  );
});

test('a live stream has no duration and no percent, and can go full size', async (t) => {
  const { page, site, kinds } = await openPlayer(
    t,
    '<track-media><div onclick="this.requestFullscreen()"><video muted></video></div></track-media>',
  );
  await page.evaluate(async () => {
    const canvas = document.createElement('canvas');
    window.media.srcObject = canvas.captureStream();
    canvas.getContext('2d').fillRect(0, 0, 9, 9);
    await window.media.play();
  });
  await page.click('video');
  await page.waitForFunction(() => document.fullscreenElement);
  await page.evaluate(
    () =>
      new Promise((resolve) =>
        requestAnimationFrame(() => document.exitFullscreen().then(() => requestAnimationFrame(resolve))),
      ),
  );
  assert.deepEqual(await kinds(), ['video_start', 'video_fullsize', 'video_restore']);
  assert.deepEqual(
    site.events.map(({ facts }) => Object.keys(facts)),
    Array(3).fill(['position']),
  );
});

test('a film that plays by itself is not interactive, until the person takes it over', async (t) => {
  const film = '<video autoplay muted src="/clip.webm" oncanplay="playbackRate = 4"></video>';
  const button = `<button onclick="document.querySelector('video').muted = false">Sound</button>`;
  const sink = '<track-sink endpoint="/collect" batch-wait="0"></track-sink>';
  const { page, site } = await visit(t, `${FULL}${sink}<track-media name="hero">${film}</track-media>${button}`, {
    pages,
  });
  await until(() => site.ofKind('video_stop').length, 'its end');
  await page.click('button');
  await until(() => site.ofKind('video_unmute').length, 'the sound');
  assert.deepEqual(
    site.events.filter(({ interactive }) => interactive).map(({ kind }) => kind),
    ['video_unmute'],
  );
});
