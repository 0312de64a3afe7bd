import { redirect } from 'next/navigation';
import { Suspense } from 'react';
import { wait } from '../wait';

async function Sale() {
  await wait();
  redirect('/plants/palm');
}

export default function Page() {
  return (
    <Suspense fallback={<p>Loading</p>}>
      <Sale />
    </Suspense>
  );
}
