/**
 * For a look at the disk that a host asks for at every file. An answer is kept for 200 times as long as it took, and
 * for a second at most, so that it is both fresh and cheap.
 */
export function throttled<Value>(compute: () => Value): () => Value {
  let known: { value: Value; until: number } | undefined;
  return () => {
    const start = performance.now();
    if (known && start < known.until) return known.value;
    const value = compute();
    const end = performance.now();
    known = { value, until: end + Math.min(1000, 200 * (end - start)) };
    return value;
  };
}
