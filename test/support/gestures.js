/** The middle of what a selector matches. */
export async function middleOf(page, selector) {
  const { x, y, width, height } = await page.locator(selector).first().boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Presses the mouse in the middle of an element, moves it by each `[x, y]` from there in turn, and lets go. */
export async function drag(page, selector, ...offsets) {
  const [x, y] = await middleOf(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (const [right, down] of offsets) await page.mouse.move(x + right, y + down, { steps: 5 });
  await page.mouse.up();
}

export const frames = (page, count = 4) =>
  page.evaluate(async (count) => {
    while (count--) await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }, count);

/** The events of one kind that the server has, once the page has had time to raise them and has sent them. */
export async function arrived({ page, site }, kind) {
  await frames(page);
  await page.evaluate(() => document.querySelector('track-sink').flush());
  return site.ofKind(kind);
}

export const namesOf = async (visited, kind) => (await arrived(visited, kind)).map(({ name }) => name);
