import { Model } from 'survey-core';
import { renderSurvey } from 'survey-js-ui';
import { PLANS, send } from './send.js';

const question = (type, title, more) => ({ type, name: title.toLowerCase(), title, isRequired: true, ...more });
const survey = new Model({
  completeText: 'Send',
  completedHtml: '<p>Thanks</p>',
  elements: [
    question('text', 'Name'),
    question('text', 'Email', { validators: [{ type: 'email' }] }),
    question('dropdown', 'Plan', { choices: PLANS }),
    question('checkbox', 'Extras', { choices: ['Zqcase', 'Zqstrap'], isRequired: false }),
    question('radiogroup', 'Colour', { choices: ['Zqred', 'Zqblue'] }),
  ],
});
survey.onComplete.add(({ data }) => send(data));
renderSurvey(survey, document.querySelector('#app'));
