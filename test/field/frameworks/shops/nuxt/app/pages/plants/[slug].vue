<script setup>
const { data: plant } = await useFetch(`/api/plants/${useRoute().params.slug}`);
const { slug } = plant.value;
useHead({ title: slug });
</script>

<template>
  <div>
    <track-scope name="plant" :data-sku="slug">
      <track-page :name="slug"></track-page>
      <h1>{{ slug }}</h1>
      <track-event kind="view_item"></track-event>
      <p data-track-visible="photo">A photo</p>
    </track-scope>
  </div>
</template>
