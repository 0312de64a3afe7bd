import { useState } from 'react';
import * as Aria from 'react-aria-components';
import { createRoot } from 'react-dom/client';
import { PLANS, send } from './send.js';

const Text = ({ label, ...props }) => (
  <Aria.TextField isRequired {...props}>
    <Aria.Label>{label}</Aria.Label> <Aria.Input /> <Aria.FieldError />
  </Aria.TextField>
);

function App() {
  const [sent, setSent] = useState(false);
  function onSubmit(event) {
    event.preventDefault();
    send({}).then(() => setSent(true));
  }
  if (sent) return <p>Thanks</p>;
  return (
    <track-form name="f" conversion="auto">
      <Aria.Form onSubmit={onSubmit}>
        <Text label="Name" name="name" />
        <Text label="Email" type="email" />
        <Aria.Select name="plan" isRequired>
          <Aria.Label>Plan</Aria.Label>
          <Aria.Button>
            <Aria.SelectValue />
          </Aria.Button>
          <Aria.FieldError />
          <Aria.Popover>
            <Aria.ListBox>
              {PLANS.map((plan) => (
                <Aria.ListBoxItem key={plan} id={plan}>
                  {plan}
                </Aria.ListBoxItem>
              ))}
            </Aria.ListBox>
          </Aria.Popover>
        </Aria.Select>
        <Aria.DateField name="born">
          <Aria.Label>Born</Aria.Label>
          <Aria.DateInput>{(segment) => <Aria.DateSegment segment={segment} />}</Aria.DateInput>
        </Aria.DateField>
        <Aria.NumberField name="seats" defaultValue={1}>
          <Aria.Label>Seats</Aria.Label>
          <Aria.Group>
            <Aria.Button slot="decrement">-</Aria.Button>
            <Aria.Input />
            <Aria.Button slot="increment">+</Aria.Button>
          </Aria.Group>
        </Aria.NumberField>
        <Aria.RadioGroup>
          <Aria.Label>Colour</Aria.Label>
          <Aria.Radio value="zqred">Zqred</Aria.Radio>
          <Aria.Radio value="zqblue">Zqblue</Aria.Radio>
        </Aria.RadioGroup>
        <Aria.Checkbox name="terms" isRequired>
          Terms
        </Aria.Checkbox>
        <Aria.Button type="submit">Send</Aria.Button>
      </Aria.Form>
    </track-form>
  );
}

createRoot(document.querySelector('#app')).render(<App />);
