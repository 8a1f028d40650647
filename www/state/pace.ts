// Long loops give way to the browser, so that the page never freezes.

const SLICE_MS = 15;

function nextTask(): Promise<void> {
  // A timer would be slowed to one a second in a background tab.
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => resolve(port1.close());
    port2.postMessage(null);
  });
}

export async function paced<T>(items: Iterable<T>, visit: (item: T) => void, signal?: AbortSignal): Promise<void> {
  let since = performance.now();
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % 64 === 0 && performance.now() - since > SLICE_MS) {
      await nextTask();
      signal?.throwIfAborted();
      since = performance.now();
    }
  }
}

/** A generator yields `undefined` to give way while it has nothing to hand over. */
export async function gathered<T>(items: Iterable<T | undefined>, signal?: AbortSignal): Promise<T[]> {
  const all: T[] = [];
  await paced(items, (item) => item !== undefined && all.push(item), signal);
  return all;
}
