// Scores the shipped scorer on a folder of labelled records. The last line is the total, as JSON.
import { folderArgument, readSites, scoreSite, total } from './match-records.js';

const sites = readSites(folderArgument('match.js'));
const tallies = sites.map((site) => scoreSite(site));
console.table(Object.fromEntries(sites.map(({ site }, at) => [site, tallies[at]])));
console.log(JSON.stringify(total(tallies)));
