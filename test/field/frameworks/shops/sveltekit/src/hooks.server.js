export async function handle({ event, resolve }) {
  await new Promise((resolve) => setTimeout(resolve, Number(process.env.DELAY)));
  return resolve(event);
}
