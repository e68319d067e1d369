/** In the order in which the keys first occur. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export const distinct = <Item>(items: Iterable<Item>): Item[] => [...new Set(items)];

/** Of the values that are not NaN; NaN if there are none. */
export function median(values: number[]): number {
  const sorted = Float64Array.from(values.filter((value) => !Number.isNaN(value))).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The least and the greatest of the values that are not NaN. */
export function extent(values: number[]): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

/** The `count` items at the least distance, nearest first. */
export function nearest<Item>(items: Item[], count: number, distanceOf: (item: Item) => number): Item[] {
  return items.toSorted((a, b) => Math.abs(distanceOf(a)) - Math.abs(distanceOf(b))).slice(0, count);
}

/** At most so many, evenly spread from the first to the last. */
export function evenly<Item>(all: Item[], most: number): Item[] {
  if (all.length <= most) return all;
  return Array.from({ length: most }, (_, at) => all[Math.round((at * (all.length - 1)) / (most - 1))]);
}
