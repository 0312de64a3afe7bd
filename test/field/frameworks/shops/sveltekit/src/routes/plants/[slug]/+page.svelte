<script>
  let { data } = $props();
  const slug = $derived(data.slug);
</script>

<svelte:head><title>{slug}</title></svelte:head>
<track-scope name="plant" data-sku={slug}>
  <track-page name={slug}></track-page>
  <h1>{slug}</h1>
  <track-event kind="view_item"></track-event>
  <p data-track-visible="photo">A photo</p>
</track-scope>
