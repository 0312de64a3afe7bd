import assert from 'node:assert/strict';
import { test } from 'node:test';
import { arrived, drag, frames, middleOf, namesOf } from '../../support/gestures.js';
import { useBrowser } from '../../support/visit.js';
import { until } from '../../support/wait.js';
import { app, packaged, TRACKER } from './libraries.js';

const visit = useBrowser();
const withApp = (t, html, script, css = '', options = {}) =>
  visit(t, `<link rel="stylesheet" href="/app.css">${TRACKER}${html}<script src="/app.js"></script>`, {
    pages: { '/app.js': script, '/app.css': css },
    ...options,
  });

const radix = await app(`
  import { createRoot } from 'react-dom/client';
  import * as Menu from '@radix-ui/react-dropdown-menu';
  import * as Select from '@radix-ui/react-select';
  createRoot(document.querySelector('main')).render(<>
    <Menu.Root><Menu.Trigger id="menu" data-track-click="menu">Account</Menu.Trigger><Menu.Portal><Menu.Content>
      <Menu.Item id="orders" data-track-click="orders">Orders</Menu.Item>
      <Menu.Item id="off" data-track-click="off" disabled>Invoices</Menu.Item>
    </Menu.Content></Menu.Portal></Menu.Root>
    <Select.Root><Select.Trigger id="size" data-track-click="size"><Select.Value placeholder="Size" /></Select.Trigger>
      <Select.Portal><Select.Content position="popper"><Select.Viewport>
        <Select.Item id="large" data-track-click="large" value="l"><Select.ItemText>Large</Select.ItemText></Select.Item>
      </Select.Viewport></Select.Content></Select.Portal></Select.Root></>);`);

for (const [input, use] of Object.entries({
  mouse: async (page, id) => page.mouse.click(...(await middleOf(page, id))),
  touch: async (page, id) => page.touchscreen.tap(...(await middleOf(page, id))),
  keyboard: (page, id) => page.press(id, 'Enter'),
})) {
  test(`Radix menu and select by ${input}: one click for each thing that works`, async (t) => {
    const visited = await withApp(t, '<main></main>', radix, '', { contextOptions: { hasTouch: input === 'touch' } });
    const { page } = visited;
    for (const id of ['#menu', '#off', '#orders', '#size', '#large']) {
      await page.waitForSelector(id);
      await frames(page);
      await use(page, id);
    }
    await page.waitForSelector('#size:has-text("Large")');
    assert.deepEqual(await namesOf(visited, 'click'), ['menu', 'orders', 'size', 'large']);
  });
}

test('Radix menu: a press that slides on to an item counts the menu and the item', async (t) => {
  const visited = await withApp(t, '<main></main>', radix);
  const { page } = visited;
  await page.hover('#menu');
  await page.mouse.down();
  await page.hover('#orders');
  await page.mouse.up();
  assert.deepEqual((await namesOf(visited, 'click')).sort(), ['menu', 'orders']);
});

const slides = ['a', 'b', 'c']
  .map(
    (name) => `<div class="swiper-slide"><a id="${name}" href="#${name}-opened" data-track-click="${name}"
      data-track-visible="${name}" style="display:block;height:200px">${name}</a></div>`,
  )
  .join('');
const slick = (options) => [
  `<div id="slides" style="width:800px">${slides}</div>`,
  `${packaged('jquery/dist/jquery.js')};${packaged('slick-carousel/slick/slick.js')};
    $('#slides').slick({ infinite: false, arrows: false, ${options} }).on('afterChange', () => (window.settled = true))`,
  packaged('slick-carousel/slick/slick.css'),
];
const swiper = (options) => [
  `<div class="swiper" style="width:800px;margin:0"><div class="swiper-wrapper">${slides}</div></div>`,
  `${packaged('swiper/swiper-bundle.js')};
    new Swiper('.swiper', { longSwipesRatio: 0.2, on: { transitionEnd: () => (window.settled = true) }, ${options} })`,
  packaged('swiper/swiper-bundle.css'),
];

for (const [name, carousel] of Object.entries({
  slick: slick(''),
  'slick with fade': slick('fade: true'),
  Swiper: swiper(''),
  'Swiper with fade': swiper(`effect: 'fade', fadeEffect: { crossFade: true }`),
})) {
  test(`${name}: a drag is no click, and a slide counts when it comes`, async (t) => {
    const visited = await withApp(t, ...carousel);
    const { page } = visited;
    await frames(page);
    assert.deepEqual(await namesOf(visited, 'impression'), ['a']);
    await drag(page, '#a', [-300, 0]);
    await page.waitForFunction(() => window.settled);
    assert.deepEqual([await namesOf(visited, 'click'), await namesOf(visited, 'impression')], [[], ['a', 'b']]);
    await page.click('#b');
    await page.waitForURL('**/#b-opened');
    assert.deepEqual(await namesOf(visited, 'click'), ['b']);
  });
}

test("Bootstrap's modal and offcanvas, with a form, count when they open", async (t) => {
  const visited = await withApp(
    t,
    `<button id="modal" data-bs-toggle="modal" data-bs-target=".modal">Modal</button>
    <button id="panel" data-bs-toggle="offcanvas" data-bs-target=".offcanvas">Panel</button>
    <div class="modal fade"><div class="modal-dialog"><div class="modal-content" data-track-visible="modal">
      <button id="close" data-bs-dismiss="modal">Close</button></div></div></div>
    <div class="offcanvas offcanvas-start" style="transform:none"><track-visible name="panel">
      <track-form name="f"><form><input name="a"></form></track-form></track-visible></div>`,
    packaged('bootstrap/dist/js/bootstrap.bundle.js'),
    packaged('bootstrap/dist/css/bootstrap.css'),
  );
  const { page, site } = visited;
  assert.deepEqual([await arrived(visited, 'impression'), site.ofKind('form_view')], [[], []]);
  await page.click('#modal');
  await until(() => site.ofKind('impression').length);
  await until(() =>
    page.click('#close', { timeout: 1000 }).then(
      () => false,
      () => page.isHidden('#close'),
    ),
  );
  await page.click('#panel');
  await until(() => site.ofKind('form_view').length);
  assert.deepEqual(await namesOf(visited, 'impression'), ['modal', 'panel']);
});

test('Vue Router in the fragment: a typed filter is no page view, and its smooth scroll no depth', async (t) => {
  const script = await app(`
    import { createApp, h } from 'vue';
    import { createRouter, createWebHashHistory, RouterLink, RouterView } from 'vue-router';
    const onInput = ({ target }) => router.replace({ query: { filter: target.value } });
    const view = () => ({ render: () => [h('input', { onInput }), h('div', { style: 'height:8000px' }), h(RouterLink, { to: '/list' }, () => 'List')] });
    const router = createRouter({
      history: createWebHashHistory(),
      routes: [{ path: '/', component: view() }, { path: '/list', component: view() }],
      scrollBehavior: () => ({ top: 0 }),
    });
    createApp(RouterView).use(router).mount('main');`);
  const markup = '<track-page hash></track-page><track-scroll></track-scroll><main></main>';
  const visited = await withApp(t, markup, script, 'html { scroll-behavior: smooth }');
  const { page, site } = visited;
  await page.waitForSelector('a');
  await page.mouse.wheel(0, 9000);
  await until(() => site.ofKind('scroll').length === 4);
  await page.click('a');
  await page.waitForFunction(() => !scrollY);
  await page.locator('input').pressSequentially('fer', { delay: 100 });
  await page.waitForURL(/filter=fer/);
  assert.deepEqual([(await arrived(visited, 'pageview')).length, site.ofKind('scroll').length], [2, 4]);
});
