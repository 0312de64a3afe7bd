export const metadata = { title: 'Home' };

export default function Home() {
  return (
    <>
      <track-page name="home" />
      <h1>Home</h1>
      <track-visible name="offer">
        <p>Two for one</p>
      </track-visible>
    </>
  );
}
