<script setup>
useHead({ title: 'Home' });
</script>

<template>
  <div>
    <track-page name="home"></track-page>
    <h1>Home</h1>
    <track-visible name="offer"><p>Two for one</p></track-visible>
  </div>
</template>
