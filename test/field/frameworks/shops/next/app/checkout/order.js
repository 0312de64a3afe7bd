'use server';
import { redirect } from 'next/navigation';

export async function order(_, data) {
  await new Promise((resolve) => setTimeout(resolve, Number(process.env.DELAY)));
  if (data.get('card') === '0000') return 'Your card was declined';
  redirect('/thanks');
}
