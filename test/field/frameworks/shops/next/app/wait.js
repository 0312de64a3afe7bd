import { connection } from 'next/server';

/** The time that the server takes over each page and each order. */
export async function wait(more = 0) {
  await connection();
  await new Promise((resolve) => setTimeout(resolve, Number(process.env.DELAY) + more));
}
