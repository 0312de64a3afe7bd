import { define } from '../core/define.js';
import { ReportBreakdown } from '../report/elements/report-breakdown.js';
import { ReportClickThrough } from '../report/elements/report-click-through.js';
import { ReportFields } from '../report/elements/report-fields.js';
import { ReportFilters } from '../report/elements/report-filters.js';
import { ReportForms } from '../report/elements/report-forms.js';
import { ReportFunnel } from '../report/elements/report-funnel.js';
import { ReportLive } from '../report/elements/report-live.js';
import { ReportSignIn } from '../report/elements/report-sign-in.js';
import { ReportTimeline } from '../report/elements/report-timeline.js';
import { ReportWelcome } from '../report/elements/report-welcome.js';
import { TrackReport } from '../report/elements/track-report.js';
import { theme } from '../report/styles.js';

if (theme.styleSheet) document.adoptedStyleSheets = [theme.styleSheet];

define('report-breakdown', ReportBreakdown);
define('report-click-through', ReportClickThrough);
define('report-fields', ReportFields);
define('report-filters', ReportFilters);
define('report-forms', ReportForms);
define('report-funnel', ReportFunnel);
define('report-live', ReportLive);
define('report-sign-in', ReportSignIn);
define('report-timeline', ReportTimeline);
define('report-welcome', ReportWelcome);
define('track-report', TrackReport);
