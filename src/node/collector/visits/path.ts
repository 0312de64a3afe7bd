import { pageOf, parametersOf, valueOf } from '../address.js';
import { columnText } from '../../../common/column-text.js';

const tidy = (path: string): string => path.replace(/\/+(index\.html?)?$/i, '');

/**
 * The `path` dimension of an address: a last slash or `index.html` makes no difference, and the listed parameters do.
 */
export function reportedPathOf(url: string, pageParams: readonly string[]): string {
  const [page = '', route] = pageOf(url).split(/#(.*)/s);
  const path = tidy(page) || (page && '/');
  const query = pageParams.flatMap((name) => {
    const value = valueOf(parametersOf(url), name);
    return value ? `${name}=${value}` : [];
  });
  const hasRoute = route !== undefined && !/^!?$/.test(tidy(route));
  return columnText(path + (hasRoute ? `#${tidy(route)}` : '') + (query.length ? `?${query.join('&')}` : ''));
}
