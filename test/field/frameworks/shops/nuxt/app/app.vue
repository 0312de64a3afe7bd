<script setup>
onMounted(() => (window.isHydrated = true));
</script>

<template>
  <Analytics />
  <track-scope name="shop" data-variant="b">
    <nav>
      <NuxtLink to="/">Home</NuxtLink> <NuxtLink to="/plants/fern">Fern</NuxtLink>
      <NuxtLink to="/plants/palm">Palm</NuxtLink> <NuxtLink to="/sale">Sale</NuxtLink>
      <NuxtLink to="/checkout">Checkout</NuxtLink>
    </nav>
    <track-visible name="banner"><p>Free delivery</p></track-visible>
    <main><NuxtPage /></main>
  </track-scope>
</template>

<style>
.page-enter-active,
.page-leave-active {
  transition: opacity 0.6s;
}
.page-enter-from,
.page-leave-to {
  opacity: 0;
}
</style>
