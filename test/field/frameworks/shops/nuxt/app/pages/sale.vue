<script setup>
definePageMeta({ redirect: '/plants/palm' });
</script>

<template>
  <div>Moved</div>
</template>
