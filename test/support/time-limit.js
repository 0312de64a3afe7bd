// A reporter that gives each test and hook a time limit. Node 20's own `--test-timeout` limits only a whole file, and
// does not say where it hung.
const LIMIT_S = Number(process.env.TEST_LIMIT_S ?? 180);

export default async function* timeLimit(events) {
  const running = new Set();
  let last = 'the start';
  const timer = setTimeout(() => {
    const where = running.size ? `"${[...running].join('", "')}", or a hook of it` : `a hook after ${last}`;
    console.log(`✖ failing tests:\nNothing ended for ${LIMIT_S} s in ${where}.`);
    process.exit(1);
  }, LIMIT_S * 1000).unref();

  for await (const { type, data } of events) {
    if (type === 'test:dequeue') running.add(data.name);
    if (type !== 'test:complete') continue;
    running.delete(data.name);
    last = `"${data.name}"`;
    timer.refresh();
  }
  yield '';
}
