import type { Size } from '../core/layout.js';

const KEPT = [
  'id',
  'd',
  'x',
  'y',
  'width',
  'height',
  'rx',
  'transform',
  'marker-end',
  'viewBox',
  'refX',
  'refY',
  'markerWidth',
  'markerHeight',
  'markerUnits',
  'orient',
];
const PAINT = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray'];
const TEXT = ['font-family', 'font-size', 'text-anchor', 'paint-order'];

/** A copy that needs no style sheet. */
function copyOf(element: Element): Element {
  const copy = document.createElementNS(element.namespaceURI, element.localName);
  const style = getComputedStyle(element);
  const isText = element.localName === 'text';
  for (const { name, value } of element.attributes) if (KEPT.includes(name)) copy.setAttribute(name, value);
  for (const name of element.children.length > 0 ? [] : [...PAINT, ...(isText ? TEXT : [])])
    copy.setAttribute(name, style.getPropertyValue(name));
  if (element.matches('.world')) copy.removeAttribute('transform');
  copy.append(...(isText ? [element.textContent ?? ''] : [...element.children].map(copyOf)));
  return copy;
}

/** The whole picture, whatever part of it is in view. */
export function standalone(canvas: SVGSVGElement, { width, height }: Size): string {
  const copy = copyOf(canvas);
  const background = document.createElementNS(canvas.namespaceURI, 'rect');
  for (const element of [copy, background]) {
    element.setAttribute('width', String(Math.ceil(width)));
    element.setAttribute('height', String(Math.ceil(height)));
  }
  background.setAttribute('fill', getComputedStyle(canvas).backgroundColor);
  copy.prepend(background);
  return new XMLSerializer().serializeToString(copy);
}
