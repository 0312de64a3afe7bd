import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Stands in front of a site on loopback, and changes its pages as a careless edit would. Set `target` to the site. */
export async function startEditor(t) {
  const editor = { target: '', edit: undefined, edited: 0 };
  async function pass(request, response) {
    const options = { method: request.method, headers: { host: request.headers.host } };
    const [answer] = await once(request.pipe(forward(editor.target + request.url, options)), 'response');
    let body = await buffer(answer);
    const [address, from, to] = editor.edit ?? [];
    if (/html/.test(answer.headers['content-type']) && [request.url, '*'].includes(address)) {
      const changed = String(body).replace(from, to);
      if (changed !== String(body)) editor.edited++;
      body = changed;
    }
    for (const name of ['content-length', 'transfer-encoding', 'etag', 'last-modified']) delete answer.headers[name];
    response.writeHead(answer.statusCode, answer.headers).end(body);
  }
  const server = createServer((request, response) => pass(request, response).catch(() => response.destroy()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return Object.assign(editor, { url: `http://127.0.0.1:${server.address().port}` });
}

/**
 * Writes a site's plan, requires that the site passes it three times, and that each regression fails it.
 * @param regressions by name: the address of the page or `*`, what is replaced by what, and what the output must say.
 */
export async function planAndBreak(t, rig, editor, [path, ...flags], regressions) {
  const plan = `${rig.folder.path}/plan.csv`;
  const written = await rig.run(editor.url + path, ...flags, '--write-plan', plan);
  assert.deepEqual(written.failing, [], written.output);
  for (let run = 0; run < 3; run++) {
    const { failing, output } = await rig.run(editor.url + path, ...flags, '--plan', plan, '--strict');
    assert.deepEqual(failing, [], output);
  }
  for (const [name, [address, from, to, cause]] of Object.entries(regressions)) {
    await t.test(name, async () => {
      Object.assign(editor, { edit: [address, from, to], edited: 0 });
      const { failing, output } = await rig.run(editor.url + path, ...flags, '--plan', plan);
      assert.ok(editor.edited, 'The edit changes a page.');
      assert.ok(failing.length, output);
      assert.match(
        output
          .split('\n\n')
          .filter((part) => part.startsWith('FAIL'))
          .join('\n\n'),
        cause,
      );
    });
  }
}
