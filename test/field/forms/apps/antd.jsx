import { Button, Checkbox, DatePicker, Form, Input, Result, Select, Switch } from 'antd';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { PLANS, send } from './send.js';

const required = [{ required: true }];

function SignUp() {
  const [sent, setSent] = useState(false);
  if (sent) return <Result status="success" title="Thanks" extra={<Button>Go on</Button>} />;
  return (
    <Form layout="vertical" onFinish={(values) => send(values).then(() => setSent(true))}>
      <Form.Item label="Name" name="name" rules={required}>
        <Input />
      </Form.Item>
      <Form.Item label="Email" name="email" rules={[...required, { type: 'email' }]}>
        <Input />
      </Form.Item>
      <Form.Item label="Plan" name="plan" rules={required}>
        <Select options={PLANS.map((value) => ({ value }))} />
      </Form.Item>
      <Form.Item label="Start" name="start">
        <DatePicker />
      </Form.Item>
      <Form.Item label="News" name="news">
        <Switch />
      </Form.Item>
      <Form.Item name="terms" valuePropName="checked" rules={required}>
        <Checkbox>Terms</Checkbox>
      </Form.Item>
      <Button type="primary" htmlType="submit">
        Send
      </Button>
    </Form>
  );
}

createRoot(document.getElementById('app')).render(
  <track-form name="f" conversion="auto">
    <SignUp />
  </track-form>,
);
