export default {
  globs: ['src/{core,sink,trackers}/**/*-element.ts', 'src/{trackers,sink,inspector,replay}/**/track-*.ts'],
  outdir: 'dist/lib/manifest',
  litelement: true,
  packagejson: false,
  quiet: true,
};
