import { randomUUID } from 'node:crypto';

const KEPT = 50;
const MAX_UNREAD_BYTES = 2 ** 22;

/** Server-sent events for the shop's live list: one message for each event that the collector has stored. */
export function receivedFeed() {
  const recent = [];
  const listeners = new Set();
  return {
    add(event, transport) {
      const id = randomUUID();
      const text = `id: ${id}\ndata: ${JSON.stringify({ transport, event })}\n\n`;
      if (recent.push({ id, text }) > KEPT) recent.shift();
      for (const response of listeners) {
        // A page that has stopped reading is cut off. It connects again when it wakes.
        if (response.writableLength > MAX_UNREAD_BYTES) response.destroy();
        else response.write(text);
      }
    },

    subscribe(response, request) {
      response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' }).flushHeaders();
      const seen = recent.findIndex(({ id }) => id === request.headers['last-event-id']);
      for (const { text } of recent.slice(seen + 1)) response.write(text);
      listeners.add(response);
      response.on('close', () => listeners.delete(response));
    },
  };
}
