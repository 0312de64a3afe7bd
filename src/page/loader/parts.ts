/** What the loader fetches when a page first needs it, by kind and name. The build makes a file of each. */
export const PARTS: Record<string, Record<string, () => Promise<unknown>> | undefined> = {
  tracker: {
    visible: async () => (await import('../trackers/visible/impressions.js')).trackImpressions,
    form: async () => (await import('../trackers/form/form-tracker.js')).trackForms,
    scroll: async () => (await import('../trackers/scroll/depth.js')).trackScroll,
    engagement: async () => (await import('../trackers/page/engagement.js')).trackEngagement,
    media: async () => (await import('../trackers/media/media.js')).trackMedia,
  },
  transport: {
    pixel: async () => (await import('../sink/formats/pixel.js')).pixel,
    wt: async () => (await import('../sink/formats/wt.js')).wt,
  },
  recorder: {
    gtm: async () => (await import('../recorders/gtm.js')).gtm,
    ga4: async () => (await import('../recorders/ga4.js')).ga4,
    matomo: async () => (await import('../recorders/matomo.js')).matomo,
    plausible: async () => (await import('../recorders/plausible.js')).plausible,
    segment: async () => (await import('../recorders/segment.js')).segment,
    posthog: async () => (await import('../recorders/posthog.js')).posthog,
    snowplow: async () => (await import('../recorders/snowplow.js')).snowplow,
    etracker: async () => (await import('../recorders/etracker.js')).etracker,
  },
  consent: {
    google: async () => (await import('../consent/google.js')).google,
    onetrust: async () => (await import('../consent/onetrust.js')).onetrust,
    cookiebot: async () => (await import('../consent/cookiebot.js')).cookiebot,
    usercentrics: async () => (await import('../consent/usercentrics.js')).usercentrics,
    klaro: async () => (await import('../consent/klaro.js')).klaro,
    cookieconsent: async () => (await import('../consent/cookieconsent.js')).cookieconsent,
    wordpress: async () => (await import('../consent/wordpress.js')).wordpress,
    tcf: async () => (await import('../consent/tcf.js')).tcf,
  },
};
