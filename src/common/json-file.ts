/** Editors and shells on Windows save JSON with a byte-order mark, or as UTF-16. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new Error('it is neither UTF-8 nor UTF-16 text; save it as UTF-8');
  }
}

/** Reads a stored fingerprint or journey. An error's message says what is wrong with "it". */
export function parseJsonFile(content: Uint8Array | string): unknown {
  const text = (typeof content === 'string' ? content : decode(content)).trim();
  if (!text) throw new Error('it is empty');
  try {
    return JSON.parse(text);
  } catch (cause) {
    // The parser quotes the text around the fault, line breaks and all.
    throw new Error(`it is not valid JSON (${(cause as Error).message.replace(/\s+/g, ' ')})`, { cause });
  }
}
