import { ErrorMessage, Field, Form, Formik } from 'formik';
import { Checkbox, RadioGroup, Select } from 'radix-ui';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import ReactSelect from 'react-select';
import { CITIES, PLANS, send } from './send.js';

const BOX = { width: 24, height: 24 };

function validate({ name, email, plan, terms }) {
  const wrong = Object.entries({ name: !name, email: !email.includes('@'), plan: !plan, terms: !terms });
  return Object.fromEntries(wrong.filter(([, isWrong]) => isWrong).map(([key]) => [key, 'Required']));
}

const Row = ({ name, children }) => (
  <div>
    {children}
    <ErrorMessage name={name} component="p" className="text-sm text-red-500" />
  </div>
);

function SignUp() {
  const [sent, setSent] = useState(false);
  async function onSubmit(values) {
    await send(values);
    history.pushState(null, '', '/welcome');
    setSent(true);
  }
  if (sent) return <p>Thanks</p>;
  return (
    <track-form name="f" conversion="auto">
      <Formik initialValues={{ name: '', email: '', plan: '', terms: false }} validate={validate} onSubmit={onSubmit}>
        {({ setFieldValue }) => (
          <Form>
            <Row name="name">
              <label>
                Name <Field name="name" />
              </label>
            </Row>
            <Row name="email">
              <label>
                Email <Field name="email" />
              </label>
            </Row>
            <Row name="plan">
              <Select.Root name="plan" onValueChange={(plan) => setFieldValue('plan', plan)}>
                <Select.Trigger aria-label="Plan">
                  <Select.Value placeholder="Choose" />
                </Select.Trigger>
                <Select.Portal>
                  <Select.Content position="popper">
                    <Select.Viewport>
                      {PLANS.map((plan) => (
                        <Select.Item key={plan} value={plan}>
                          <Select.ItemText>{plan}</Select.ItemText>
                        </Select.Item>
                      ))}
                    </Select.Viewport>
                  </Select.Content>
                </Select.Portal>
              </Select.Root>
            </Row>
            <ReactSelect name="city" aria-label="City" options={CITIES.map((city) => ({ value: city, label: city }))} />
            <RadioGroup.Root name="size" defaultValue="zqs">
              {['zqs', 'zql'].map((size) => (
                <RadioGroup.Item key={size} value={size} id={size} aria-label={size} style={BOX} />
              ))}
            </RadioGroup.Root>
            <Row name="terms">
              <Checkbox.Root
                name="terms"
                id="agree"
                style={BOX}
                onCheckedChange={(terms) => setFieldValue('terms', terms)}
              />
              <label htmlFor="agree">Terms</label>
            </Row>
            <button type="submit">Send</button>
          </Form>
        )}
      </Formik>
    </track-form>
  );
}

createRoot(document.getElementById('app')).render(<SignUp />);
