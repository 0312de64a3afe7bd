<script>
  import { onMount } from 'svelte';
  import Analytics from '$lib/Analytics.svelte';

  let { children } = $props();
  onMount(() => void (window.isHydrated = true));
</script>

<Analytics />
<track-scope name="shop" data-variant="b">
  <nav>
    <a href="/">Home</a> <a href="/plants/fern">Fern</a> <a href="/plants/palm">Palm</a>
    <a href="/sale">Sale</a> <a href="/checkout">Checkout</a>
  </nav>
  <track-visible name="banner"><p>Free delivery</p></track-visible>
  <main>{@render children()}</main>
</track-scope>
