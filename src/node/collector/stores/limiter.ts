/** Returns a function that waits for one of `width` places, in the order asked, and gives a function that frees it. */
export function places(width: number): () => Promise<() => void> {
  const waiting: (() => void)[] = [];
  let free = width;
  const release = () => {
    const next = waiting.shift();
    if (next) next();
    else free++;
  };
  return async () => {
    if (free) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    return release;
  };
}

/** Returns a function that runs tasks in the order given, at most `width` at a time. */
export function limiter(width: number) {
  const enter = places(width);
  return async <Result>(task: () => Promise<Result>): Promise<Result> => {
    const release = await enter();
    try {
      return await task();
    } finally {
      release();
    }
  };
}
export type Limiter = ReturnType<typeof limiter>;
