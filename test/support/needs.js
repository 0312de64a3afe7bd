/** The `skip` option of a test that needs a program. Under TRACK_ELEMENTS_ALL_TESTS=1 its absence is a failure. */
export function skipWithout(program, present) {
  if (present) return false;
  if (process.env.TRACK_ELEMENTS_ALL_TESTS === '1') throw new Error(`${program} is needed and is not installed.`);
  return `${program} is not installed`;
}
