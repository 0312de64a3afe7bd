/** Adds a file's exports to `window.TrackElements`. Those of an earlier copy stay, since its elements are the ones defined. */
export function expose(api: object): void {
  const page = globalThis as { TrackElements?: object };
  page.TrackElements = Object.assign(page.TrackElements ?? {}, { ...api, ...page.TrackElements });
}
