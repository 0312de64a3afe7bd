/** Answers the demo shop's consent banner with a yes, and waits until it is out of the way. */
export async function allowTracking(page) {
  const allow = page.getByRole('button', { name: 'Allow', exact: true });
  await allow.click();
  await allow.waitFor({ state: 'hidden' });
}
