/** Returns a function that runs tasks in the order given, at most `width` at a time. */
export function limiter(width: number) {
  const waiting: (() => void)[] = [];
  let free = width;
  return async <Result>(task: () => Promise<Result>): Promise<Result> => {
    if (free) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
