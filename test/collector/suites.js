import { answersSuite } from './answers-suite.js';
import { audienceSuite } from './audience-suite.js';
import { derivingSuite } from './deriving-suite.js';
import { figuresSuite } from './figures-suite.js';
import { formsSuite } from './forms-suite.js';
import { healthSuite } from './health-suite.js';
import { oracleSuite } from './oracle-suite.js';
import { planSuite } from './plan-suite.js';
import { serverVisitsSuite } from './server-visits-suite.js';
import { siteTokenSuite } from './site-token-suite.js';
import { storeSuite } from './store-suite.js';
import { visitsSuite } from './visits-suite.js';

const SUITES = [
  ...[storeSuite, formsSuite, visitsSuite, audienceSuite],
  ...[healthSuite, answersSuite, derivingSuite, serverVisitsSuite, planSuite],
  ...[figuresSuite, oracleSuite, siteTokenSuite],
];

/** The tests that every store must pass. `newStore` gives the options for an empty one. */
export function everySuite(newStore) {
  for (const suite of SUITES) suite(newStore);
}
