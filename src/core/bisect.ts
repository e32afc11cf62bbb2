/** The index of the first item that passes a test which all later ones pass too; the length if none does. */
export function firstIndexWhere<Item>(sorted: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(sorted[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
