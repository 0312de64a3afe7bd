import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startOfDay } from '../../dist/lib/common/zone.js';
import { periodsOf } from '../../dist/lib/page/report/periods.js';
import { previousPeriod, RANGES } from '../../dist/lib/page/report/ranges.js';

/** The unit and the number of the periods between two days, and when the second begins. */
function chart(zone, from, to) {
  const { unit, periods } = periodsOf({ from: startOfDay(zone, from), to: startOfDay(zone, to) }, zone);
  return `${periods.length} ${unit} ${new Date(periods[1].start).toISOString().slice(0, 16)}`;
}

test('hours follow a zone that is off by 45 minutes, a day of 25 hours, and one with no midnight', () => {
  assert.equal(chart('Asia/Kathmandu', '2024-10-10', '2024-10-11'), '24 hour 2024-10-09T19:15');
  assert.equal(chart('Europe/Berlin', '2024-10-27', '2024-10-28'), '25 hour 2024-10-26T23:00');
  assert.equal(chart('America/Santiago', '2024-09-08', '2024-09-09'), '23 hour 2024-09-08T05:00');
});

test('longer ranges go by weeks from Monday, and then by months', () => {
  assert.equal(chart('America/Chicago', '2024-01-03', '2024-04-15'), '15 week 2024-01-08T06:00');
  assert.equal(chart('America/Chicago', '2022-01-31', '2024-01-01'), '24 month 2022-02-01T06:00');
});

test('the previous period has as many local days, and of a running one only as much as has passed', () => {
  function before(range, now) {
    const days = RANGES.get(range)?.days(now.slice(0, 10)) ?? range;
    const period = previousPeriod(days, 'Europe/Berlin', range, Date.parse(now));
    const show = (time) => new Date(time).toLocaleString('sv', { timeZone: 'Europe/Berlin' }).slice(5, 16);
    return period && `${show(period.from)} to ${show(period.to)}`;
  }
  const saturday = '2024-11-02T09:29:30+01:00';
  assert.equal(before('7d', saturday), '10-20 00:00 to 10-26 09:30');
  assert.equal(before({ first: '2024-10-28', last: '2024-10-29' }, saturday), '10-26 00:00 to 10-28 00:00');
  assert.equal(before('yesterday', saturday), '10-31 00:00 to 11-01 00:00');
  assert.equal(before('week', saturday), '10-21 00:00 to 10-26 09:30');
  assert.equal(before('last-week', saturday), '10-14 00:00 to 10-21 00:00');
  assert.equal(before('month', saturday), '10-01 00:00 to 10-02 09:30');
  assert.equal(before('month', '2024-03-31T12:00+02:00'), '02-01 00:00 to 03-01 00:00');
  assert.equal(before('last-month', saturday), '09-01 00:00 to 10-01 00:00');
  assert.equal(before('all', saturday), undefined);
});
