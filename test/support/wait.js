export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Resolves with the first truthy result of `check`. The limit only ends a test that has failed. */
export async function until(check, what = String(check), limit = 30_000) {
  const end = Date.now() + limit;
  for (;;) {
    const result = await check();
    if (result) return result;
    if (Date.now() > end) throw new Error(`Gave up waiting for: ${what}`);
    await sleep(20);
  }
}
