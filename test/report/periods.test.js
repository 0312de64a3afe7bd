import assert from 'node:assert/strict';
import { test } from 'node:test';
import { previousPeriod } from '../../dist/lib/page/report/change.js';
import { slotLength, toPeriods } from '../../dist/lib/page/report/periods.js';

const at = (text) => new Date(text).getTime();

/** The unit and the totals of the periods, for events at these local times. */
function chart(zone, from, to, times) {
  process.env.TZ = zone;
  const slots = times.map(at).map((time) => ({ start: time - (time % slotLength()), total: 1 }));
  const { unit, periods } = toPeriods(slots, { from: from && at(from), to: at(to) });
  return `${unit} ${periods.map(({ total }) => total).join('')}`;
}

test('hours follow a zone that is off by 45 minutes, and a day of 25 hours', () => {
  const hours = (zone, day) =>
    chart(zone, `2024-10-${day}T00:00`, `2024-10-${day + 1}T00:00`, [`2024-10-${day}T00:05`, `2024-10-${day}T23:55`]);
  assert.equal(hours('Asia/Kathmandu', 10), `hour 1${'0'.repeat(22)}1`);
  assert.equal(hours('Europe/Berlin', 27), `hour 1${'0'.repeat(23)}1`);
});

test('longer ranges go by weeks from Monday, and then by months', () => {
  const sundayAndMonday = ['2024-01-07T23:00', '2024-01-08T01:00'];
  assert.equal(
    chart('America/Chicago', '2024-01-03T00:00', '2024-04-15T00:00', sundayAndMonday),
    `week 11${'0'.repeat(13)}`,
  );
  const times = ['2022-01-31T23:00', '2022-02-01T01:00', '2023-12-31T12:00'];
  assert.equal(chart('America/Chicago', undefined, '2024-01-01T00:00', times), `month 11${'0'.repeat(21)}1`);
});

test('the previous period has as many local days, and of a running one only as much as has passed', () => {
  process.env.TZ = 'Europe/Berlin';
  const now = at('2024-11-02T09:29:30');
  const period = (from, to) => ({ from: at(from), to: to && at(to) });
  assert.deepEqual(previousPeriod(period('2024-10-27T00:00'), now), period('2024-10-20T00:00', '2024-10-26T09:30'));
  assert.deepEqual(
    previousPeriod(period('2024-10-28T00:00', '2024-10-30T00:00'), now),
    period('2024-10-26T00:00', '2024-10-28T00:00'),
  );
  assert.equal(previousPeriod({}, now), undefined);
});
