/** One fault in a page's markup. */
export interface Problem {
  rule:
    | 'no-name'
    | 'no-sink'
    | 'no-match'
    | 'empty-wrapper'
    | 'framed-player'
    | 'bad-json'
    | 'personal-data'
    | 'not-defined'
    | 'field-name'
    | 'no-visit';
  markup: string;
  message: string;
  element: Element;
}
