import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';

const NEXT = { checkout: 'payment.html', payment: 'thanks.html' };
const STEP = /^\/(redesign\/)?(checkout|payment)\.html$/;
const MAX_BODY_BYTES = 100_000;

const escape = (value) => value.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** What is wrong with a value, by the rules that its `<input>` states. The pages leave the checking to this server. */
function complaint(tag, value) {
  const pattern = tag.includes('type="email"') ? '[^@\\s]+@[^@\\s]+' : /pattern="(.*?)"/.exec(tag)?.[1];
  if (!value) return tag.includes(' required') ? 'This is needed.' : '';
  return pattern && !new RegExp(`^(${pattern})$`).test(value) ? 'This does not look right.' : '';
}

/** Puts what was sent back into a page, with a mark and a message on each wrong field. */
function fillIn(page, sent) {
  let isRefused = false;
  const html = page
    .replace(/(<input [^>]*?name="(.*?)"[^>]*?) \/>(.*)/g, (whole, tag, name, rest) => {
      const value = sent.get(name) ?? '';
      const message = complaint(tag, value);
      const state = tag.includes('type="checkbox"') ? (value ? 'checked' : '') : `value="${escape(value)}"`;
      isRefused ||= !!message;
      if (!message) return `${tag} ${state} />${rest}`;
      const note = `<small class="error">${message}</small>`;
      return `${tag} ${state} aria-invalid="true" />${rest.replace(/(<\/\w+>)?$/, `${note}$1`)}`;
    })
    .replace(
      /<option value="(.*?)"/g,
      (option, value) => option + ([...sent.values()].includes(value) ? ' selected' : ''),
    );
  return isRefused ? html : undefined;
}

export const isCheckoutPost = (request, path) => request.method === 'POST' && STEP.test(path);

/** Sends a step of the checkout back with its errors, or leads on to the next. Nothing that was typed is kept. */
export async function answerCheckout(request, response, path) {
  if (!(request.headers['content-length'] <= MAX_BODY_BYTES)) return void response.writeHead(413).end();
  const page = await readFile(new URL(`..${path}`, import.meta.url), 'utf8');
  const refused = fillIn(page, new URLSearchParams(await text(request)));
  if (refused) response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(refused);
  else response.writeHead(303, { Location: NEXT[STEP.exec(path)[2]] }).end();
}
