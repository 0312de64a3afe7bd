<svelte:head><title>Home</title></svelte:head>
<track-page name="home"></track-page>
<h1>Home</h1>
<track-visible name="offer"><p>Two for one</p></track-visible>
