// Fails when a page bundle has grown past its budget. docs/performance.md sets these beside the project's targets.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const BUDGETS = { 'track-elements.core.js': 32_000, 'track-elements.js': 42_000 };

for (const [file, budget] of Object.entries(BUDGETS)) {
  const size = gzipSync(readFileSync(`dist/${file}`), { level: 9 }).length;
  console.log(`${file}: ${size} bytes gzipped, ${size > budget ? 'OVER' : 'within'} its budget of ${budget}`);
  if (size > budget) process.exitCode = 1;
}
