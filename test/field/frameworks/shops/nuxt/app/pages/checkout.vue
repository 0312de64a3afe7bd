<script setup>
useHead({ title: 'Checkout' });
const isRefused = ref(false);

function pay({ target }) {
  $fetch('/api/order', { method: 'POST', body: { card: target.card.value } }).then(
    () => navigateTo('/thanks'),
    () => (isRefused.value = true),
  );
}
</script>

<template>
  <div>
    <track-page name="checkout"></track-page>
    <h1>Checkout</h1>
    <track-form name="order" conversion="auto">
      <form @submit.prevent="pay">
        <label>Card <input name="card" /></label>
        <button>Pay</button>
        <p v-if="isRefused" class="error">Your card was declined</p>
      </form>
    </track-form>
  </div>
</template>
