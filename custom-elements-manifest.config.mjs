export default {
  globs: ['src/core/*-element.ts', 'src/{trackers,sink,inspector,replay}/**/track-*.ts'],
  outdir: 'dist',
  litelement: true,
  packagejson: false,
  quiet: true,
};
