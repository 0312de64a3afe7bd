import { markup, type Markup } from './markup.js';
import { styles } from './styles.js';

/** The page runs no script and fetches nothing, whatever the site's text holds. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

export const htmlDocument = (title: string, content: Markup): string =>
  markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${styles}</style>
<main>
  <h1>${title}</h1>
  ${content}
</main>
</html>
`.text;
