import recipe from './recipe.config.js';

export default {
  ...recipe,
  compatibilityDate: '2026-01-01',
  telemetry: false,
  devtools: { enabled: false },
  sourcemap: false,
  app: { keepalive: true, pageTransition: { name: 'page', mode: 'out-in' } },
};
