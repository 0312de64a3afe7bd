import 'track-elements';
import { createApp } from 'vue/dist/vue.esm-bundler.js';

const app = createApp({
  data: () => ({ page: 'list', quantity: 1 }),
  methods: {
    open(next) {
      history.pushState(null, '', `/${next}`);
      this.page = next;
    },
  },
  template: `
    <track-sink endpoint="/collect" :batch-wait="50" idempotent />
    <track-page :name="page" />
    <track-scope v-if="page === 'list'" name="list" :data="{ quantity }" :disabled="false">
      <track-visible name="card" :ratio="0.5">Fern</track-visible>
      <track-click name="more"><button id="more" @click="quantity++">More</button></track-click>
      <button id="next" data-track-click="next" :data-track-disabled="false" @click="open('checkout')">Checkout</button>
    </track-scope>
    <track-form v-else name="order" :data="{ quantity }" conversion="manual" ref="form">
      <form @submit.prevent="$refs.form.convert()"><input name="city"></form>
    </track-form>`,
});
app.config.compilerOptions.isCustomElement = (tag) => tag.startsWith('track-');
app.mount('#root');
