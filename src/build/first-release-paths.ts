import { posix } from 'node:path';

interface Package {
  exports: Record<string, string | { default: string }>;
  bin: Record<string, string>;
}

/**
 * Modules that forward to the package's entries from where its first release had them, without `page/` or `node/`.
 * An import map or a service unit names a file by its path, and not through `exports`.
 */
export function firstReleasePaths({ exports, bin }: Package): Record<string, string> {
  const files: Record<string, string> = {};
  for (const entry of [...Object.values(exports), ...Object.values(bin)]) {
    const target = typeof entry === 'string' ? entry : entry.default;
    const path = target.replace(/\/lib\/(page|node)\//, '/lib/');
    if (path === target) continue;
    const text = `export * from './${posix.relative(posix.dirname(path), target)}';\n`;
    files[path] = files[path.replace(/js$/, 'd.ts')] = text;
  }
  return files;
}
