import { ErrorMessage, Field, Form } from 'vee-validate';
import { createApp, ref } from 'vue/dist/vue.esm-bundler.js';
import { PLANS, send } from './send.js';

const app = createApp({
  components: { ErrorMessage, Field, VeeForm: Form },
  setup() {
    const sent = ref(false);
    const required = (value) => !!value || 'Required';
    const address = (value) => /@/.test(value) || 'Not an address';
    return { sent, required, address, PLANS, submit: (values) => send(values).then(() => (sent.value = true)) };
  },
  template: `
    <p v-if="sent">Thanks</p>
    <track-form v-else name="f" conversion="auto">
      <vee-form @submit="submit">
        <p><label>Name <Field name="name" :rules="required" /></label> <ErrorMessage name="name" /></p>
        <p><label>Email <Field name="email" :rules="address" /></label> <ErrorMessage name="email" /></p>
        <p><label>Plan <Field name="plan" as="select" :rules="required"><option value=""></option><option v-for="plan in PLANS" :value="plan">{{ plan }}</option></Field></label>
          <ErrorMessage name="plan" /></p>
        <p><label><Field name="terms" type="checkbox" :value="true" :rules="required" /><span>Terms</span></label> <ErrorMessage name="terms" /></p>
        <button>Send</button>
      </vee-form>
    </track-form>`,
});
app.config.compilerOptions.isCustomElement = (tag) => tag.startsWith('track-');
app.mount('#app');
