'use client';
import { useActionState } from 'react';
import { order } from './order';

export function OrderForm() {
  const [refusal, action] = useActionState(order);
  return (
    <track-form name="order" conversion="auto">
      <form action={action}>
        <label>
          Card <input name="card" />
        </label>
        <button>Pay</button>
        <p aria-live="polite" className="error">
          {refusal}
        </p>
      </form>
    </track-form>
  );
}
