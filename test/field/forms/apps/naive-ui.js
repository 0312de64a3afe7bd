import naive from 'naive-ui';
import { createApp, reactive, ref } from 'vue/dist/vue.esm-bundler.js';
import { PLANS, send } from './send.js';

const app = createApp({
  setup() {
    const [form, sent] = [ref(), ref(false)];
    const values = reactive({ name: '', email: '', plan: null, colour: null, seats: 1, terms: false });
    const required = { required: true, message: 'Required' };
    const rules = {
      name: required,
      email: [required, { type: 'email', message: 'Not an address' }],
      plan: required,
      terms: { validator: (rule, value) => value, message: 'Required' },
    };
    const submit = () =>
      form.value.validate().then(
        () => send(values).then(() => (sent.value = true)),
        () => {},
      );
    return { form, sent, values, rules, submit, plans: PLANS.map((value) => ({ value, label: value })) };
  },
  template: `
    <p v-if="sent">Thanks</p>
    <track-form v-else name="f" conversion="auto">
      <n-form ref="form" :model="values" :rules="rules">
        <n-form-item label="Name" path="name"><n-input v-model:value="values.name" /></n-form-item>
        <n-form-item label="Email" path="email"><n-input v-model:value="values.email" /></n-form-item>
        <n-form-item label="Plan" path="plan"><n-select v-model:value="values.plan" :options="plans" /></n-form-item>
        <n-form-item label="Colour" path="colour">
          <n-radio-group v-model:value="values.colour"><n-radio value="zqred">Zqred</n-radio><n-radio value="zqblue">Zqblue</n-radio></n-radio-group>
        </n-form-item>
        <n-form-item label="Seats" path="seats"><n-input-number v-model:value="values.seats" /></n-form-item>
        <n-form-item path="terms"><n-checkbox v-model:checked="values.terms">Terms</n-checkbox></n-form-item>
        <n-button @click="submit">Send</n-button>
      </n-form>
    </track-form>`,
});
app.config.compilerOptions.isCustomElement = (tag) => tag.startsWith('track-');
app.use(naive).mount('#app');
