<script>
  import { enhance } from '$app/forms';
  
  let { form } = $props();
</script>

<svelte:head><title>Checkout</title></svelte:head>
<track-page name="checkout"></track-page>
<h1>Checkout</h1>
<track-form name="order" conversion="auto">
  <form method="post" use:enhance>
    <label>Card <input name="card" /></label>
    <button>Pay</button>
    {#if form}<p class="error">{form.refusal}</p>{/if}
  </form>
</track-form>
