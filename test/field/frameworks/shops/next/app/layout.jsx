import Link from 'next/link';
import { Analytics } from './analytics';
import { Hydrated } from './hydrated';

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <Analytics />
        <Hydrated />
        <track-scope name="shop" data-variant="b">
          <nav>
            <Link href="/">Home</Link> <Link href="/plants/fern">Fern</Link> <Link href="/plants/palm">Palm</Link>{' '}
            <Link href="/sale">Sale</Link> <Link href="/checkout">Checkout</Link>
          </nav>
          <track-visible name="banner">
            <p>Free delivery</p>
          </track-visible>
          <main>{children}</main>
        </track-scope>
      </body>
    </html>
  );
}
