import '@vaadin/button';
import '@vaadin/checkbox';
import '@vaadin/combo-box';
import '@vaadin/email-field';
import '@vaadin/select';
import '@vaadin/text-field';
import { CITIES, PLANS, send } from './send.js';

const app = document.getElementById('app');
app.innerHTML = `<vaadin-text-field label="Name" required></vaadin-text-field>
  <vaadin-email-field label="Email" required></vaadin-email-field>
  <vaadin-select label="Plan" required></vaadin-select>
  <vaadin-combo-box label="City"></vaadin-combo-box>
  <vaadin-checkbox label="Terms" required></vaadin-checkbox>
  <vaadin-button>Send</vaadin-button>`;
app.querySelector('vaadin-select').items = PLANS.map((value) => ({ value, label: value }));
app.querySelector('vaadin-combo-box').items = CITIES;
app.querySelector('vaadin-button').onclick = async () => {
  const validities = [...app.children].map((field) => field.validate?.() ?? true);
  if (validities.includes(false)) return;
  await send({});
  app.textContent = 'Thanks';
};
