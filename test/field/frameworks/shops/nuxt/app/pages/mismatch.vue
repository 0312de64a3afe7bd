<script setup>
useHead({ title: 'Mismatch' });
const isServer = import.meta.server;
</script>

<template>
  <div>
    <component :is="isServer ? 'section' : 'div'">
      <h1>{{ isServer ? 'Server' : 'Browser' }}</h1>
      <track-page name="mismatch"></track-page>
      <track-event kind="purchase" data='{"value": 18, "currency": "EUR"}'></track-event>
      <p data-track-event="" data-track-kind="notice">A notice</p>
      <track-visible name="offer"><p>Two for one</p></track-visible>
      <track-form name="order"
        ><form><input name="card" /></form
      ></track-form>
    </component>
  </div>
</template>
