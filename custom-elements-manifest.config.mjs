export default {
  globs: ['src/core/*-element.ts', 'src/{trackers,sink,inspector,replay}/**/track-*.ts'],
  outdir: 'dist/lib/manifest',
  litelement: true,
  packagejson: false,
  quiet: true,
};
