import { createRoot } from 'react-dom/client';
import { Field, Form } from 'react-final-form';
import ReactSelect from 'react-select';
import { CITIES, PLANS, send } from './send.js';

const required = (value) => (value ? undefined : 'Wymagane');
const optionsOf = (values) => values.map((value) => ({ value, label: value }));

/** Only the style sheet makes its error red. */
const Row = ({ label, control, ...props }) => (
  <Field validate={required} {...props}>
    {({ input, meta }) => (
      <div>
        <label htmlFor={input.name}>{label}</label> <b>wymagane</b>
        {control ? control(input) : <input id={input.name} {...input} />}
        {meta.submitFailed && meta.error && <span>{meta.error}</span>}
      </div>
    )}
  </Field>
);

createRoot(document.getElementById('app')).render(
  <track-form name="f" conversion="auto">
    <style>{'form > div > :is(span, b) { color: oklch(58% 0.24 27) }'}</style>
    <Form onSubmit={send}>
      {({ handleSubmit, submitSucceeded }) =>
        submitSucceeded ? (
          <p>Thanks</p>
        ) : (
          <form onSubmit={handleSubmit}>
            <Row name="name" label="Name" />
            <Row name="email" label="Email" validate={(value) => required(value?.includes('@'))} />
            <Row
              name="plan"
              label="Plan"
              control={(input) => <ReactSelect inputId="plan" {...input} options={optionsOf(PLANS)} />}
            />
            <Row
              name="cities"
              label="Cities"
              validate={undefined}
              control={(input) => <ReactSelect inputId="cities" isMulti {...input} options={optionsOf(CITIES)} />}
            />
            <Row name="terms" label="Terms" type="checkbox" />
            <button>Send</button>
          </form>
        )
      }
    </Form>
  </track-form>,
);
