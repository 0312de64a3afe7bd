// A real consent banner, as any site might have. It knows nothing of the tracking: the sinks have consent-from.
const buttons = { acceptAllBtn: 'Allow', acceptNecessaryBtn: 'Decline' };
const description =
  'This shop tracks nothing until you allow it. Events then go only to the demo server on this computer, and you can watch them arrive.';

document.documentElement.classList.toggle('cc--darkmode', matchMedia('(prefers-color-scheme: dark)').matches);

window.CookieConsent.run({
  hideFromBots: false,
  guiOptions: { consentModal: { position: 'bottom center' } },
  categories: { necessary: { enabled: true, readOnly: true }, analytics: {} },
  language: {
    default: 'en',
    translations: {
      en: {
        consentModal: { title: 'Allow analytics to see the demo work', description, ...buttons },
        preferencesModal: { title: 'Analytics', sections: [{ description }], closeIconLabel: 'Close', ...buttons },
      },
    },
  },
});
