import { useState } from 'react';
import 'track-elements';

export function Shop() {
  const [page, setPage] = useState('list');
  const [quantity, setQuantity] = useState(1);
  const open = (next) => {
    history.pushState(null, '', `/${next}`);
    setPage(next);
  };
  return (
    <main>
      <track-sink endpoint="/collect" batch-wait={50} idempotent />
      <track-page name={page} />
      {page === 'list' ? (
        <track-scope name="list" data={JSON.stringify({ quantity })} disabled={false}>
          <track-visible name="card" ratio={0.5}>
            Fern
          </track-visible>
          <track-click name="more">
            <button id="more" onClick={() => setQuantity(quantity + 1)}>
              More
            </button>
          </track-click>
          <button id="next" data-track-click="next" onClick={() => open('checkout')}>
            Checkout
          </button>
        </track-scope>
      ) : (
        <track-form name="order" data={{ quantity }} conversion="manual">
          <form onSubmit={(event) => (event.preventDefault(), event.target.parentNode.convert())}>
            <input name="city" />
          </form>
        </track-form>
      )}
    </main>
  );
}
