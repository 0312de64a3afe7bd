// The last step of the build: it writes the files that are made of a bundle, and then makes every built file ASCII.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const fullFile = readFileSync('dist/track-elements.js', 'utf8').replace(/\n\/\/# sourceMappingURL=.*/, '');

// The loader falls back on the full file, and a site may have copied only the loader's folder.
writeFileSync('dist/auto/full.js', fullFile);

// The WordPress plugin serves the script that follows its last statement.
mkdirSync('dist/wordpress', { recursive: true });
writeFileSync('dist/wordpress/track-elements.php', readFileSync('src/wordpress/track-elements.php', 'utf8') + fullFile);

// A classic script that is served with no charset is read in its page's, which may be GBK or windows-1252. ASCII reads
// the same in all of them. The modules get the same treatment, since a user's bundler may pass their text on.
const escape = (unit: string) => '\\u' + unit.charCodeAt(0).toString(16).padStart(4, '0');
for (const file of readdirSync('dist', { recursive: true, encoding: 'utf8' })) {
  if (!/\.(js|json|map|ts)$/.test(file)) continue;
  const text = readFileSync(`dist/${file}`, 'utf8');
  const ascii = text.replace(/[\x80-\uffff]/g, escape);
  if (ascii !== text) writeFileSync(`dist/${file}`, ascii);
}
