import { build } from 'esbuild';

/** Bundles a module's text as a user's bundler would, resolving packages from this project. */
export async function bundle(contents, options = {}) {
  const { loader = 'js', resolveDir = process.cwd(), ...rest } = options;
  const { outputFiles } = await build({
    stdin: { contents, loader, resolveDir },
    bundle: true,
    write: false,
    logLevel: 'error',
    ...rest,
  });
  return outputFiles[0].text;
}
