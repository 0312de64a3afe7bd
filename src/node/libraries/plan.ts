// The build puts these packages into one file, `#plan-libraries`, so that installing the elements does not fetch them.
export { type Schema, Validator } from '@cfworker/json-schema';
export { parse as parseCsv } from 'csv-parse/sync';
export { distance } from 'fastest-levenshtein';
export { SaxesParser } from 'saxes';
