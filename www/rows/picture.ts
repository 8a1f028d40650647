// Which boxes and lines the Graph view draws, and what it writes on them.

import type { Sketch } from '../core/layout.js';
import type { Impact } from '../generated/report.js';
import { fileName, kindOf, nameOf, needsAttention, saysNothing, shown, versionOf, worst } from '../words.js';
import type { Box, Line, Network } from './network.js';

const WHOLE_BOXES = 200;
const NEARBY_BOXES = 40;
const MOST_LINES = 400;
export const BOX_HEIGHT = 44;

export interface Picture {
  boxes: { box: Box; kind: string; title: string; impact: Impact | undefined; width: number }[];
  lines: { line: Line; label: string }[];
  /** The box whose neighbourhood this is; undefined if the whole network is drawn. */
  centre: Box | undefined;
  hasAllLines: boolean;
}

/** An estimate that needs no font. East Asian characters are twice as wide. */
function textWidth(text: string, size: number): number {
  return [...text].reduce(
    (width, character) => width + (character >= '\u2e80' ? 1.05 : /[A-Z@%mw]/.test(character) ? 0.72 : 0.58) * size,
    0,
  );
}

export function centreFor({ boxes }: Network, selected: Box | undefined, before: Box | undefined): Box | undefined {
  if (boxes.size <= WHOLE_BOXES) return undefined;
  if (selected) return selected;
  if (before && boxes.has(before)) return before;
  for (const box of boxes) if (box.lines.length > 0) return box;
  return boxes.values().next().value;
}

function neighbourhood(centre: Box): Set<Box> {
  const boxes = new Set([centre]);
  for (const box of boxes) {
    for (const { from, to } of box.lines) {
      if (boxes.size >= NEARBY_BOXES) return boxes;
      boxes.add(from).add(to);
    }
  }
  return boxes;
}

function textsOf({ members }: Box): { kind: string; title: string } {
  const [{ index, node }] = members;
  const [top = node, version, below] = index.lineage(node);
  // A box is too narrow for a GUID and a name.
  const fallback = top.kind === 'part' ? fileName(index.file.path) : undefined;
  const name = (saysNothing(top.label) && top.label.length > 12 && (top.name ?? fallback)) || nameOf(top, index);
  const versionText = version && version.label !== version.id && versionOf(version.label);
  if (members.some((member) => member.node === top) && top !== node) {
    return { kind: ['Part', versionText].filter(Boolean).join(' · '), title: name };
  }
  const status = index.links.get(node.id)?.status;
  const remark = status === 'missing' || status === 'ambiguous' ? status : node.medium === 'physical' && 'physical';
  const levels = [top, version, below].map((level) => (level?.label === level?.id ? level?.stage : level?.label));
  const isLevel = version !== undefined && node.kind !== 'representation';
  return {
    kind: [kindOf(node), remark].filter(Boolean).join(' · '),
    title: top === node ? name : (isLevel && levels.filter(Boolean).join(' · ')) || nameOf(node),
  };
}

export function picture(network: Network, centre: Box | undefined): Picture {
  const drawn = centre ? neighbourhood(centre) : network.boxes;
  const lines = [...drawn].flatMap((box) => box.lines.filter(({ from, to }) => from === box && drawn.has(to)));
  const boxes = [...drawn].map((box) => {
    const texts = textsOf(box);
    const kind = shown(texts.kind, 32);
    const title = shown(texts.title, 32);
    const impact = worst(box.members.flatMap(({ index, node }) => index.findingsOn(node)).filter(needsAttention));
    return { box, kind, title, impact, width: Math.ceil(Math.max(textWidth(title, 13), textWidth(kind, 11), 50)) + 24 };
  });
  const labelOf = ({ label, count }: Line): string => (count === 1 ? label : `${label} × ${count}`);
  return {
    boxes,
    lines: lines.slice(0, MOST_LINES).map((line) => ({ line, label: labelOf(line) })),
    centre,
    hasAllLines: lines.length <= MOST_LINES,
  };
}

export function sketchOf({ boxes, lines }: Picture): Sketch {
  const numbers = new Map(boxes.map(({ box }, number) => [box, number]));
  return {
    boxes: boxes.map(({ width }) => ({ width, height: BOX_HEIGHT })),
    lines: lines.map(({ line: { from, to }, label }) => ({
      from: numbers.get(from) ?? 0,
      to: numbers.get(to) ?? 0,
      labelWidth: textWidth(label, 11),
    })),
  };
}
