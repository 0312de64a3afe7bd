<svelte:head><title>Thanks</title></svelte:head>
<track-page name="thanks"></track-page>
<track-event kind="purchase" data={JSON.stringify({ value: 18, currency: 'EUR' })}></track-event>
<h1>Thanks</h1>
