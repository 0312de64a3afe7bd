<script>
  import { PLANS, send } from './send.js';

  let values = $state({ name: '', email: '', plan: '', terms: false });
  let errors = $state({});
  let sent = $state(false);

  async function onsubmit(event) {
    event.preventDefault();
    errors = { name: !values.name, email: !values.email.includes('@'), plan: !values.plan, terms: !values.terms };
    if (Object.values(errors).some(Boolean)) return;
    await send(values);
    sent = true;
  }
</script>

{#if sent}
  <p>Thanks, {values.name}</p>
{:else}
  <track-form name="f" conversion="auto">
    <form {onsubmit}>
      <label>Name <input bind:value={values.name} /> <small>{values.name}</small></label>
      {#if errors.name}<p class="error">Tell us your name</p>{/if}
      <label>Email <input bind:value={values.email} /></label>
      {#if errors.email}<p class="error">{values.email} is no address</p>{/if}
      <label>Plan <select bind:value={values.plan}>{#each PLANS as plan}<option>{plan}</option>{/each}</select></label>
      {#if errors.plan}<p class="error">Choose a plan</p>{/if}
      <label><input type="checkbox" bind:checked={values.terms} /> Terms</label>
      {#if errors.terms}<p class="error">Please agree</p>{/if}
      <button>Send</button>
    </form>
  </track-form>
{/if}
