import ElementPlus from 'element-plus';
import { createApp, reactive, ref } from 'vue/dist/vue.esm-bundler.js';
import { PLANS, send } from './send.js';

const app = createApp({
  setup() {
    const [form, sent] = [ref(), ref(false)];
    const values = reactive({ name: '', email: '', plan: '', news: false, terms: [] });
    const required = { required: true, trigger: 'blur' };
    const rules = {
      name: required,
      email: [required, { type: 'email' }],
      plan: required,
      terms: { type: 'array', required: true },
    };
    const submit = () =>
      form.value.validate(async (valid) => {
        if (!valid) return;
        await send(values);
        form.value.resetFields();
        sent.value = true;
      });
    return { form, sent, values, rules, submit, PLANS };
  },
  template: `
    <track-form name="f" conversion="auto">
      <el-form ref="form" :model="values" :rules="rules">
        <el-form-item label="Name" prop="name"><el-input v-model="values.name" /></el-form-item>
        <el-form-item label="Email" prop="email"><el-input v-model="values.email" /></el-form-item>
        <el-form-item label="Plan" prop="plan">
          <el-select v-model="values.plan"><el-option v-for="plan in PLANS" :key="plan" :value="plan" /></el-select>
        </el-form-item>
        <el-form-item label="News" prop="news"><el-switch v-model="values.news" /></el-form-item>
        <el-form-item prop="terms">
          <el-checkbox-group v-model="values.terms"><el-checkbox value="zqyes" name="terms">Terms</el-checkbox></el-checkbox-group>
        </el-form-item>
        <el-form-item><el-button type="primary" @click="submit">Send</el-button><el-button>Reset</el-button></el-form-item>
      </el-form>
    </track-form>
    <p v-if="sent">Thanks</p>`,
});
app.config.compilerOptions.isCustomElement = (tag) => tag.startsWith('track-');
app.use(ElementPlus).mount('#app');
