import { Checkbox } from '@base-ui/react/checkbox';
import { Field } from '@base-ui/react/field';
import { Form } from '@base-ui/react/form';
import { NumberField } from '@base-ui/react/number-field';
import { Select } from '@base-ui/react/select';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { PLANS, send } from './send.js';

const Row = ({ name, label, children }) => (
  <Field.Root name={name}>
    <Field.Label>{label}</Field.Label> {children} <Field.Error />
  </Field.Root>
);

function SignUp() {
  const [sent, setSent] = useState(false);
  if (sent) return <p>Thanks</p>;
  return (
    <Form onFormSubmit={(values) => send(values).then(() => setSent(true))}>
      <Row name="name" label="Name">
        <Field.Control required />
      </Row>
      <Row name="email" label="Email">
        <Field.Control required type="email" />
      </Row>
      <Row name="plan" label="Plan">
        <Select.Root required>
          <Select.Trigger>
            <Select.Value placeholder="Choose" />
          </Select.Trigger>
          <Select.Portal>
            <Select.Positioner alignItemWithTrigger={false}>
              <Select.Popup>
                {PLANS.map((plan) => (
                  <Select.Item key={plan} value={plan}>
                    <Select.ItemText>{plan}</Select.ItemText>
                  </Select.Item>
                ))}
              </Select.Popup>
            </Select.Positioner>
          </Select.Portal>
        </Select.Root>
      </Row>
      <Row name="terms" label="Terms">
        <Checkbox.Root style={{ display: 'inline-block', width: 20, height: 20 }} />
      </Row>
      <Row name="seats" label="Seats">
        <NumberField.Root required>
          <NumberField.Group>
            <NumberField.Decrement>-</NumberField.Decrement>
            <NumberField.Input />
            <NumberField.Increment>+</NumberField.Increment>
          </NumberField.Group>
        </NumberField.Root>
      </Row>
      <button>Send</button>
    </Form>
  );
}

createRoot(document.getElementById('app')).render(
  <track-form name="f" conversion="auto">
    <SignUp />
  </track-form>,
);
