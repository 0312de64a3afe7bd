// Compiled by entries.test.js. Each expected error fails the test if it stops being one.
import { tracked } from 'track-elements';
import 'track-elements/react';
import 'track-elements/vue';
import type { GlobalComponents } from 'vue';

document.addEventListener('track-event', ({ detail }) => {
  if (detail.kind === 'purchase') console.log(detail.data);
  if (detail.kind !== 'scroll') return;
  console.log(detail.facts.depth?.toFixed());
  // @ts-expect-error: a scroll has no href
  console.log(detail.facts.href);
});

document.querySelector('track-sink')?.addEventListener('queue:dropped', ({ detail }) => detail.count.toFixed());

export const right = (
  <track-visible name="hero" ratio={0.5} repeat data={{ a: 1 }} ontrack-event={({ detail }) => detail.scope.length}>
    <track-sink batch-wait={100} consent="pending" transform={(event) => void delete event.data.email} />
  </track-visible>
);
// @ts-expect-error: not a word that consent takes
export const wrong = <track-sink consent="maybe" />;

type SinkProps = InstanceType<GlobalComponents['track-sink']>['$props'];
export const rightInVue: SinkProps = { transport: 'pixel', onTrackEvent: ({ detail }) => detail.kind };
// @ts-expect-error: not a transport
export const wrongInVue: SinkProps = { transport: 'pigeon' };

export class Basket {
  count = 0;
  @tracked<Basket>('add', ({ instance }) => instance.count.toFixed())
  add(quantity: number): number {
    return (this.count += quantity);
  }
}
