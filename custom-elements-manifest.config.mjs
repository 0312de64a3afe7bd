export default {
  globs: ['src/page/{core,sink,trackers}/**/*-element.ts', 'src/page/{trackers,sink,inspector,replay}/**/track-*.ts'],
  outdir: 'dist/lib/build',
  litelement: true,
  packagejson: false,
  quiet: true,
};
