export function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

/**
 * Opens a page and notes each file that the loader asks for: a part by its name without the hash, and the full file
 * as `full` or `full beside`.
 * @param answer is given that name and the request's route, and may hold or fail it.
 */
export async function visitWithParts(visit, t, html, answer = (name, route) => route.continue(), options = {}) {
  const opened = await visit(t, html, { ...options, path: null });
  const asked = [];
  await opened.context.route(/\/auto\/(?!track-elements)|dist\/track-elements\.js/, (route) => {
    const [, name = 'full beside'] = /auto\/(.*?)(-[\w-]{8})?\.js/.exec(route.request().url()) ?? [];
    asked.push(name);
    return answer(name, route);
  });
  return { ...opened, asked, page: await opened.open(options.path ?? '/') };
}
