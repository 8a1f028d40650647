// The position of the page, or of the box in which a host page lets the viewer scroll.

import { type VirtualizerHostElement, virtualizerRef } from '@lit-labs/virtualizer/virtualize.js';
import type { PageScroll } from '../state/workspace.js';

/** Rows arrive late and are measured later still, so a position may be out of reach at first. */
const PATIENCE_MS = 3000;
const STEADY_FRAMES = 5;

function scrollerOf(element: Element): Element {
  const parentOf = (node: Element): Element | null =>
    node.parentElement ?? (node.getRootNode() as Partial<ShadowRoot>).host ?? null;
  for (let node = parentOf(element); node && node !== document.body; node = parentOf(node)) {
    if (/auto|scroll/.test(getComputedStyle(node).overflowY) && node.scrollHeight > node.clientHeight) return node;
  }
  return document.scrollingElement ?? document.documentElement;
}

export function scrollOf(element: Element): PageScroll {
  const scroller = scrollerOf(element);
  const edge = Math.max(0, scroller.getBoundingClientRect().top);
  const rows = [...element.querySelectorAll('.virtual > [aria-rowindex]')];
  const row = rows.find((each) => each.getBoundingClientRect().bottom > edge);
  return {
    top: scroller.scrollTop,
    anchor: row && { rowIndex: Number(row.ariaRowIndex), top: row.getBoundingClientRect().top },
  };
}

/** Returns whether it was there already. */
function approach(element: Element, { top, anchor }: PageScroll): boolean {
  const scroller = scrollerOf(element);
  let distance = top - scroller.scrollTop;
  if (anchor) {
    const list = element.querySelector<VirtualizerHostElement>('.virtual');
    const row = list?.querySelector(`[aria-rowindex="${anchor.rowIndex}"]`);
    if (!row) {
      // Rows count from 1, and the first is the table's head.
      list?.[virtualizerRef]?.element(anchor.rowIndex - 2)?.scrollIntoView({ block: 'start' });
      return false;
    }
    distance = row.getBoundingClientRect().top - anchor.top;
  }
  if (Math.abs(distance) <= 1) return true;
  scroller.scrollBy({ top: distance, behavior: 'instant' });
  return false;
}

export function restoreScroll(element: Element, scroll: PageScroll, isStillWanted: () => boolean): void {
  const deadline = performance.now() + PATIENCE_MS;
  const ended = new AbortController();
  for (const type of ['wheel', 'touchstart', 'pointerdown', 'keydown']) {
    addEventListener(type, () => ended.abort(), { signal: ended.signal, passive: true });
  }
  let steadyFrames = 0;
  const attempt = (): void => {
    if (!isStillWanted() || steadyFrames >= STEADY_FRAMES || performance.now() > deadline) ended.abort();
    if (ended.signal.aborted) return;
    steadyFrames = approach(element, scroll) ? steadyFrames + 1 : 0;
    requestAnimationFrame(attempt);
  };
  requestAnimationFrame(attempt);
}
