const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();

async function typeIn(box, text) {
  await box.click();
  await box.page().keyboard.type(text);
}

async function addTodos(page) {
  await typeIn(page.locator('#new-todo'), 'Water the fern\nRepot the aloe\nBuy seeds\n');
  return page.locator('#todo-list li');
}

async function removeTodo(row) {
  await row.hover();
  await row.locator('.destroy').click();
}

const todos = (framework) => `/todomvc/examples/${framework}/index.html`;
const admin = (page) => `/startbootstrap-sb-admin-2/${page}.html`;
const EDITOR = '/jsoneditor/examples/01_basic_usage.html';
const API = '/swagger-ui-dist/index.html';

/** Each journey's first page, what the person does there, and any flags of `record`. */
export const JOURNEYS = {
  backbone: [
    todos('backbone'),
    async (page) => {
      const rows = await addTodos(page);
      await removeTodo(rows.nth(1));
      await removeTodo(rows.nth(0));
    },
  ],
  react: [
    todos('react'),
    async (page) => {
      const rows = await addTodos(page);
      await rows.nth(2).locator('label').dblclick();
      await page.keyboard.type(' and soil\n');
      await removeTodo(rows.nth(2));
    },
  ],
  angularjs: [
    todos('angularjs'),
    async (page) => {
      const rows = await addTodos(page);
      await rows.nth(1).locator('.toggle').click();
      for (const [filter, count] of [
        ['Active', 2],
        ['All', 3],
      ]) {
        await follow(page, filter);
        await page.waitForFunction((left) => document.querySelectorAll('#todo-list li').length === left, count);
        await page.waitForTimeout(300);
      }
      await page.click('#clear-completed');
    },
  ],
  sidebar: [
    admin('index'),
    async (page) => {
      await page.click('[data-target="#collapseTwo"]');
      await follow(page, 'Cards');
      await page.waitForURL('**/cards.html');
      await page.click('[href="#collapseCardExample"]');
      await page.goBack();
    },
  ],
  logout: [
    admin('cards'),
    async (page) => {
      await page.click('#userDropdown');
      await page.click('[data-target="#logoutModal"]');
      await page.click('#logoutModal .btn-primary');
      await page.waitForURL('**/login.html');
    },
  ],
  table: [
    admin('tables'),
    async (page) => {
      await page.locator('[name=dataTable_length]').press('ArrowDown');
      await page.locator('thead th', { hasText: 'Salary' }).click();
      await follow(page, 'Next');
      await typeIn(page.locator('#dataTable_filter input'), 'London');
      await page.locator('thead th', { hasText: 'Age' }).click();
    },
  ],
  register: [
    admin('register'),
    async (page) => {
      await typeIn(page.locator('#exampleFirstName'), 'Ada');
      await page.keyboard.press('Tab');
      await page.keyboard.type('Byron');
      await typeIn(page.locator('#exampleInputPassword'), 'not kept');
      await follow(page, 'Register Account');
      await page.waitForURL('**/login.html');
    },
  ],
  phone: [
    admin('blank'),
    async (page) => {
      await page.tap('#searchDropdown');
      await page.tap('#alertsDropdown');
      await page.getByText('Show All Alerts').tap();
      await page.tap('#sidebarToggleTop');
    },
    ['--device', 'Pixel 7'],
  ],
  editor: [
    EDITOR,
    async (page) => {
      await press(page, 'Set JSON');
      await page.click('.jsoneditor-expand-all');
      await page.locator('.jsoneditor-contextmenu-button').nth(2).click();
      await page.click('.jsoneditor-menu .jsoneditor-remove');
      await page.click('.jsoneditor-undo');
    },
  ],
  shortcuts: [
    EDITOR,
    async (page) => {
      page.on('dialog', (dialog) => dialog.accept());
      await press(page, 'Set JSON');
      await page.locator('.jsoneditor-field', { hasText: 'boolean' }).click();
      await page.keyboard.press('Control+d');
      await page.locator('.jsoneditor-field', { hasText: 'boolean' }).nth(1).waitFor();
      await page.keyboard.press('Control+m');
      await page.click('.jsoneditor-menu .jsoneditor-remove');
      await press(page, 'Get JSON');
    },
  ],
  request: [
    API,
    async (page) => {
      await page.locator('.opblock-summary-control').nth(1).click();
      await press(page, 'Try it out');
      await typeIn(page.getByPlaceholder('limit'), '5');
      await page.waitForTimeout(500);
      await press(page, 'Execute');
      await page.locator('.live-responses-table').scrollIntoViewIfNeeded();
      await press(page, 'Clear');
    },
  ],
  authorize: [
    API,
    async (page) => {
      await page.click('.btn.authorize');
      await typeIn(page.locator('.auth-container input'), 'key-1');
      await page.waitForTimeout(500);
      await page.click('.auth-btn-wrapper .authorize');
      await page.click('.btn-done');
    },
  ],
};
