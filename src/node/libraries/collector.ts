// The build puts these packages into one file, `#collector-libraries`, so that installing the elements does not fetch them.
export { default as Bowser } from 'bowser';
export { isbot } from 'isbot';
export { parse as parseHost } from 'tldts';
export { Reader as MmdbReader } from 'mmdb-lib';
