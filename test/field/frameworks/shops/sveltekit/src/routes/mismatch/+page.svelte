<script>
  import { browser } from '$app/environment';
</script>

<svelte:head><title>Mismatch</title></svelte:head>
{#snippet content(side)}
  <h1>{side}</h1>
  <track-page name="mismatch"></track-page>
  <track-event kind="purchase" data={JSON.stringify({ value: 18, currency: 'EUR' })}></track-event>
  <p data-track-event="" data-track-kind="notice">A notice</p>
  <track-visible name="offer"><p>Two for one</p></track-visible>
  <track-form name="order"><form><input name="card" /></form></track-form>
{/snippet}
{#if browser}<div>{@render content('Browser')}</div>{:else}{@render content('Server')}{/if}
