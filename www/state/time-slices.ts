// Long loops pause every few milliseconds, so that the page never freezes.

const SLICE_MS = 15;

function nextTask(): Promise<void> {
  // A timer would be slowed to one a second in a background tab.
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Shared by all loops, since many short ones in a row would freeze the page as one long one does. */
let pausedAt = 0;

/** Call it between steps that are themselves asynchronous. */
export async function pauseIfDue(): Promise<void> {
  if (performance.now() - pausedAt <= SLICE_MS) return;
  await nextTask();
  pausedAt = performance.now();
}

export async function forEachInSlices<T>(
  items: Iterable<T>,
  visit: (item: T) => void,
  signal?: AbortSignal,
): Promise<void> {
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % 256 === 0) {
      await pauseIfDue();
      signal?.throwIfAborted();
    }
  }
}

/** Leaves out `undefined`, which a generator yields to allow a pause while it has no item ready. */
export async function collectInSlices<T>(items: Iterable<T | undefined>, signal?: AbortSignal): Promise<T[]> {
  const all: T[] = [];
  await forEachInSlices(
    items,
    (item) => {
      if (item !== undefined) all.push(item);
    },
    signal,
  );
  return all;
}
