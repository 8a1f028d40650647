// Flattens a graph into the rows of a tree, without recursion. An item that occurs twice is expanded only once.

export interface TreeRow<Item> {
  item: Item;
  depth: number;
  /** Its children are listed at an earlier row. */
  isRepeat: boolean;
}

/** `tops` may list every item: one that is already shown under an earlier top is skipped. */
export function* treeRows<Item>(
  tops: Iterable<Item | undefined>,
  keyOf: (item: Item) => unknown,
  childrenOf: (item: Item) => Item[],
): Generator<TreeRow<Item> | undefined> {
  const hasChildren = new Map<unknown, boolean>();
  for (const top of tops) {
    yield;
    const open = top === undefined || hasChildren.has(keyOf(top)) ? [] : [{ item: top as Item, depth: 0 }];
    for (let next = open.pop(); next; next = open.pop()) {
      const { item, depth } = next;
      const seen = hasChildren.get(keyOf(item));
      yield { item, depth, isRepeat: seen === true };
      if (seen !== undefined) continue;
      const children = childrenOf(item);
      hasChildren.set(keyOf(item), children.length > 0);
      for (const child of children.toReversed()) open.push({ item: child, depth: depth + 1 });
    }
  }
}
