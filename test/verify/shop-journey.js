/** Records a purchase in the demo shop, with real input and through the panel, and gives the journey. */
export async function recordPurchase(page, url) {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const type = (label, text) =>
    page
      .getByLabel(label)
      .click()
      .then(() => page.keyboard.type(text));
  const raised = (event) => page.waitForFunction((wanted) => window.kinds?.includes(wanted), event);
  const sawEvent = (kind) =>
    page.evaluate(
      (wanted) =>
        new Promise((resolve) => addEventListener('track-event', ({ detail }) => detail.kind === wanted && resolve())),
      kind,
    );

  await page.addInitScript(() =>
    addEventListener('track-event', ({ detail }) => (window.kinds ??= []).push(`${detail.kind} ${detail.name}`)),
  );
  await page.goto(url);
  await page.waitForFunction(() => window.kinds?.filter((kind) => kind === 'impression advert').length === 2);
  await page.evaluate(() => document.querySelector('track-replay').record());
  await press('Allow');
  await press('Add for €24');
  await press('Add for €12');
  await Promise.all([sawEvent('gallery_next'), press('Next')]);
  await page.getByRole('link', { name: /^Basket/ }).click();
  await type(/^Name/, 'Test Buyer');
  await type('Email', 'buyer@example.org');
  await type('Street', '1 Example Street');
  await press('Continue to payment');
  await raised('form_field_error checkout');
  await type('Postcode', '12345');
  await press('Continue to payment');
  await page.waitForURL('**/payment.html');
  await raised('form_fields_view checkout');
  await page.getByLabel('Delivery').press('ArrowDown');
  await type('Card number', '5555 5555 5555 4444');
  await page.getByText('I know that no plant').click();
  await press('Place order');
  await raised('purchase order');
  return page.evaluate(() => document.querySelector('track-replay').stop());
}
