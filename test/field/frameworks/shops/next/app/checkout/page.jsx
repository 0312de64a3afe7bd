import { OrderForm } from './form';

export const metadata = { title: 'Checkout' };

export default function Checkout() {
  return (
    <>
      <track-page name="checkout" />
      <h1>Checkout</h1>
      <OrderForm />
    </>
  );
}
