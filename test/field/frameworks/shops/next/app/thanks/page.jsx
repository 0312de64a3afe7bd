import { Suspense } from 'react';
import { wait } from '../wait';

export async function generateMetadata() {
  await wait();
  return { title: 'Thanks' };
}

async function Receipt() {
  await wait(100);
  return (
    <div>
      <track-event kind="purchase" data='{"value": 18, "currency": "EUR"}' />
      <h1>Thanks</h1>
    </div>
  );
}

export default function Thanks() {
  return (
    <>
      <track-page name="thanks" />
      <Suspense fallback={<p>Loading</p>}>
        <Receipt />
      </Suspense>
    </>
  );
}
