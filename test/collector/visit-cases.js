import {
  abandoned,
  blocked,
  converted,
  convertedBy,
  onPage,
  posted,
  refused,
  returned,
  shown,
  submitted,
  used,
  viewed,
} from './form-events.js';

const blank = [viewed, shown('', 'email', 'zip')];
const filled = [...blank, used('/email'), used('/zip')];
const sent = [...filled, ...posted];
const sentBack = [...blank, returned(refused('/email', 'invalid')), returned(refused('/zip', 'invalid'))];
const thanks = [];
/** The form as it comes back under messages. A code begins with its tone: error, success or neither. */
const under = (notices) => [
  ['form_view', { notices }],
  blank[1],
  ...(notices.includes('e') ? [['form_field_error', { error: 'invalid', returned: true, notices }]] : []),
];
const login = [viewed, ['form_fields_view', { fields: [{ name: 'password', type: 'password' }] }]];
const errorPage = Object.assign([], { facts: { status: 500 } });

export const address = [viewed, shown('Address', 'name', 'street')];
export const payment = [viewed, shown('Payment', 'card', 'terms')];
export const review = [viewed, shown('Review')];
export const addressSent = [...address, used('Address/name'), used('Address/street'), ...posted];
export const paymentSent = [...payment, used('Payment/card'), ...posted];

const ONE = { viewed: 1, started: 1, converted: 0, left: 0, inferred: 0, unknown: 0, exits: {}, inError: {} };
const converts = (more) => ({ ...ONE, converted: 1, inferred: 1, meanTries: 1, ...more });
const leavesAt = (field, more) => ({ ...ONE, left: 1, exits: { [field]: 1 }, ...more });
const leftAsWhole = (more) => leavesAt('', { inError: { '': 1 }, ...more });
const BOTH = { inError: { email: 1, zip: 1 } };
const TWICE = { viewed: 2, started: 2, converted: 2, inferred: 2 };

/** For each title: the pages of one visit, and its figures. */
export const VISIT_CASES = {
  'refused by the server, then accepted': [
    [sent, [...sentBack, used('/email'), ...posted], thanks],
    converts({ ...BOTH, meanTries: 2, cameBack: { email: 1 } }),
  ],
  'refused by the server, and no last event': [[sent, sentBack], leavesAt('email', { ...BOTH, submittedLast: 1 })],
  'refused by the server, and abandoned': [[sent, [...sentBack, returned(abandoned('/zip'))]], leavesAt('zip', BOTH)],
  'refused, and another field changed': [[sent, [...sentBack, used('/zip')]], leavesAt('zip', BOTH)],
  'refused as a whole': [[sent, [...blank, returned(refused('/', 'invalid'))]], leftAsWhole()],
  'refused in the same view': [
    [[...sent, returned(refused('/email', 'invalid'))]],
    leavesAt('email', { inError: { email: 1 } }),
  ],
  'refused after a double click': [[[...sent, ...posted], sentBack], leavesAt('email', BOTH)],
  'refused with errors that are not known to have come back': [
    [sent, [...blank, refused('/email', 'taken')]],
    leavesAt('email', { inError: { email: 1 } }),
  ],
  'sent by a script, refused, and sent again': [
    [
      [...filled, convertedBy('submit')],
      [...sentBack, convertedBy('submit')],
    ],
    converts({ ...BOTH, meanTries: 2 }),
  ],
  'refused twice by the browser': [
    [
      [...filled, blocked(1, abandoned('/zip'))],
      [...filled, blocked(1, submitted), convertedBy('submit')],
    ],
    converts({ meanTries: 3 }),
  ],

  'back under an error, and given up': [[sent, [...under('e1'), abandoned('/zip')]], leftAsWhole()],
  'back under an error, and tried again': [
    [sent, [...under('e1'), used('/zip'), ...posted], thanks],
    converts({ inError: { '': 1 }, meanTries: 2 }),
  ],
  'back under its thanks': [[sent, under('s1')], converts()],
  'back under a warning that always stands there': [
    [[...under('e1'), used('/zip'), ...posted], under('e1')],
    converts(),
  ],
  'back under a message that could mean either': [[sent, under('n1')], { ...ONE, unknown: 1 }],
  'asked for the password again, with no message': [
    [[...login, used('/password'), ...posted], login],
    { ...ONE, unknown: 1 },
  ],
  "thanked above the new item's edit form": [
    [sent, [under('s1')[0], shown('', 'email', 'a', 'b', 'c', 'd')]],
    converts(),
  ],
  'an error page, and given up': [[sent, errorPage], leftAsWhole()],
  'an error page, Back, and sent again': [
    [sent, errorPage, [...blank, ...posted], thanks],
    converts({ inError: { '': 1 }, meanTries: 2 }),
  ],
  'Back from a page that says nothing, and sent again': [
    [sent, thanks, [...blank, ['form_submit', { back: true }], convertedBy('submit')], thanks],
    converts({ meanTries: 2 }),
  ],

  'a thank-you page protects the conversion': [[sent, thanks, sentBack], converts()],
  'the same form again': [[sent, blank, blank], converts()],
  'the same form again, with one field more': [[sent, [shown('', 'email', 'zip', 'city')]], converts()],
  'a form of one button, shown again': [[[shown(''), ...posted], [shown('')]], converts({ started: 0 })],
  'a form that was not listed before it was sent': [
    [[used('/email'), ...posted], [shown('', 'email', 'zip', 'city')]],
    converts(),
  ],
  'a form of three sections, shown again': [
    [[...address, ...payment, ...review, used('Address/name'), ...posted], [...payment]],
    converts(),
  ],
  "Send pressed on the next page's blank form": [
    [sent, [...blank, refused('/email', 'valueMissing'), abandoned('/email')]],
    converts(),
  ],
  'an error of a second fill': [
    [sent, [...blank, used('/email'), refused('/email', 'typeMismatch')]],
    converts({
      viewed: 2,
      started: 2,
      left: 1,
      exits: { email: 1 },
      inError: { email: 1 },
      seen: { email: 2, zip: 2 },
    }),
  ],
  'fields marked at load, in a form that was never sent': [
    [[...sentBack, returned(abandoned('/email'))]],
    { ...ONE, started: 0, meanTries: null },
  ],

  'a thank-you event, and its reload': [[sent, [converted], [converted]], converts({ inferred: 0 })],
  'a double click and a late abandon': [[[...sent, ...posted, abandoned('/zip')]], converts()],
  'a certain conversion is never withdrawn': [[[...filled, submitted, converted], sentBack], converts({ inferred: 0 })],
  'success shown on arrival': [[[...filled, submitted], [returned(convertedBy('success'))]], converts({ inferred: 0 })],
  'success shown to someone who sent nothing': [[filled, [returned(convertedBy('success'))]], leavesAt('zip')],
  'a submit with no known outcome': [[[...filled, submitted], thanks], { ...ONE, unknown: 1 }],
  'abandoned, and finished later': [[[...filled, abandoned('/zip')], thanks, sent], converts()],
  'filled twice in one view': [
    [[...sent, used('/email'), ...posted]],
    converts({ ...TWICE, seen: { email: 2, zip: 2 }, cameBack: {} }),
  ],
  'sent again untouched on a later page': [[sent, [...blank, ...posted]], converts({ ...TWICE, started: 1 })],

  'three pages': [[addressSent, paymentSent, [...review, ...posted], thanks], converts({ submittedLast: 1 })],
  'the next step, untouched': [[addressSent, payment], leavesAt('card', { submittedLast: 0, meanTries: null })],
  'the next step, after an untouched first': [[[...address, ...posted], payment], leavesAt('card')],
  'the next step, with no sections': [[sent, [shown('', 'card', 'terms', 'email')]], leavesAt('card')],
  'the next step, with no fields': [[sent, [shown('')]], leavesAt('zip')],
  'the next step, used before it is listed': [[addressSent, [used('Payment/terms')]], leavesAt('terms')],
  'the next step, when conversions are manual': [
    [[...address, used('Address/name'), submitted], payment],
    leavesAt('card'),
  ],
  'Back, and the first step sent again': [[addressSent, payment, [...address, ...posted], payment], leavesAt('card')],
  'back at the first step after the last': [[addressSent, paymentSent, address], converts()],
  'steps in one view': [
    [[...address, used('Address/name'), submitted, ...payment, used('Payment/card'), submitted, convertedBy('gone')]],
    converts(),
  ],

  'gone after the next route began, which protects it': [
    [[...address, used('Address/name'), submitted], [onPage(0, convertedBy('gone'))], payment],
    converts(),
  ],
  'gone after the next route showed another step': [
    [
      [...address, used('Address/name'), submitted],
      [...payment, onPage(0, convertedBy('gone'))],
    ],
    leavesAt('card'),
  ],
  'another tab is used while the server refuses': [
    [blank, [...sent, onPage(0, ['click']), onPage(0, used('/zip'))], sentBack],
    leavesAt('email', BOTH),
  ],
  'an older tab is closed last': [
    [
      [...blank, used('/email')],
      [...blank, used('/zip'), abandoned('/zip'), onPage(0, abandoned('/email'))],
    ],
    leavesAt('zip'),
  ],
};
