// Writes into the markup what a real shop's server would: the visitor's variant, and the order's value.
{
  const home = document.querySelector('track-page[data-variant]');
  if (home && new URLSearchParams(location.search).get('variant') === 'B') {
    home.dataset.variant = 'B';
    document.querySelector('h1').textContent = 'Plants that are hard to kill';
  }

  addEventListener('click', ({ target }) => {
    const product = target.closest('button')?.closest('[data-track-scope="product"]');
    if (product) sessionStorage.total = Number(sessionStorage.total ?? 0) + JSON.parse(product.dataset.trackData).price;
  });
  const purchase = document.querySelector('track-event[kind="purchase"]');
  if (purchase) {
    purchase.setAttribute('data', JSON.stringify({ value: Number(sessionStorage.total ?? 0), currency: 'EUR' }));
    sessionStorage.removeItem('total');
  }
}
