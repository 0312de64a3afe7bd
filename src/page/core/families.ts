/**
 * The built-in trackers, each by its tag without `track-`, with the kinds that it raises. `form_*` is a family of kinds.
 * Those of `<track-event>` are named by its attributes.
 */
export const RAISED_BY: Record<string, string> = {
  click: 'click',
  visible: 'impression',
  form: 'form_*',
  page: 'pageview',
  links: 'link, download',
  scroll: 'scroll',
  media: 'video_*, audio_*',
  event: '',
};
