import { Suspense } from 'react';
import { wait } from '../../wait';

export async function generateMetadata({ params }) {
  await wait(250);
  return { title: (await params).slug };
}

async function Plant({ params }) {
  const { slug } = await params;
  await wait();
  return (
    <track-scope name="plant" data-sku={slug}>
      <track-page name={slug} />
      <h1>{slug}</h1>
      <track-event kind="view_item" />
      <p data-track-visible="photo">A photo</p>
    </track-scope>
  );
}

export default function Page({ params }) {
  return (
    <Suspense fallback={<p>Loading</p>}>
      <Plant params={params} />
    </Suspense>
  );
}
