export async function onRequest(_, next) {
  await new Promise((resolve) => setTimeout(resolve, Number(process.env.DELAY)));
  return next();
}
