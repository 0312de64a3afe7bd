import { onPath } from './chromium.js';

/** Puppeteer's launch options for the installed Firefox, kept from calling anything but loopback. */
export const firefoxOptions = () => ({
  browser: 'firefox',
  executablePath: onPath('firefox-esr', 'firefox'),
  extraPrefsFirefox: {
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'network.dns.disabled': true,
    'app.normandy.enabled': false,
    'browser.region.update.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
    'dom.push.connection.enabled': false,
    'extensions.update.enabled': false,
    'media.gmp-manager.updateEnabled': false,
  },
});
