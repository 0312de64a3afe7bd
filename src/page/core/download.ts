/** Saves text as a file. The link is never put in the page, so no tracker hears its click. */
export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

export const downloadJson = (name: string, value: object): void =>
  download(name, JSON.stringify(value, null, 2) + '\n');
