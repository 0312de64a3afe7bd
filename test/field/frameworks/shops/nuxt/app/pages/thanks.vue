<script setup>
useHead({ title: 'Thanks' });
</script>

<template>
  <div>
    <track-page name="thanks"></track-page>
    <track-event kind="purchase" data='{"value": 18, "currency": "EUR"}'></track-event>
    <h1>Thanks</h1>
  </div>
</template>
