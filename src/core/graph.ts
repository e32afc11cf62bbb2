/**
 * The strongly connected components of a graph, each after those that it depends on. Tarjan's algorithm, with a stack
 * of its own so that a long chain of modules cannot overflow the call stack.
 */
export function componentsOf<Item>(items: Iterable<Item>, edgesOf: (item: Item) => readonly Item[]): Item[][] {
  const components: Item[][] = [];
  const order = new Map<Item, number>();
  const finished = new Set<Item>();
  const open: Item[] = [];
  const frames: { item: Item; edges: readonly Item[]; next: number; lowest: number; depth: number }[] = [];

  function enter(item: Item): void {
    frames.push({ item, edges: edgesOf(item), next: 0, lowest: order.size, depth: open.length });
    order.set(item, order.size);
    open.push(item);
  }

  for (const root of items) {
    if (!order.has(root)) enter(root);
    for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
      if (frame.next < frame.edges.length) {
        const edge = frame.edges[frame.next++]!;
        if (!order.has(edge)) enter(edge);
        else if (!finished.has(edge)) frame.lowest = Math.min(frame.lowest, order.get(edge)!);
        continue;
      }
      frames.pop();
      const caller = frames.at(-1);
      if (caller) caller.lowest = Math.min(caller.lowest, frame.lowest);
      if (frame.lowest !== order.get(frame.item)) continue;
      const component = open.splice(frame.depth);
      for (const member of component) finished.add(member);
      components.push(component);
    }
  }
  return components;
}
