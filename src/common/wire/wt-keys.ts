/** The keys of `data` that wt keeps beside `metadata`, and its names for them. */
export const WT_KEYS = new Map([
  ['category', 'category'],
  ['action', 'action'],
  ['label', 'label'],
  ['value', 'value'],
  ['pageName', 'page_name'],
  ['container', 'container'],
  ['position', 'position'],
  ['objectType', 'object_type'],
  ['objectName', 'object_name'],
]);
