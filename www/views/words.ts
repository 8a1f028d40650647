// The user's words for things, and users' own text made safe to show.

import type { Edge, Finding, Layer, Node, NodeKind, Severity } from '../generated/report.js';
import type { FileIndex } from '../state/file-index.js';

const numbers = new Intl.NumberFormat('en');

export function grouped(count: number): string {
  return numbers.format(count);
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function byteSize(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${(bytes / 1000 ** step).toFixed(step === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB'][step]}`;
}

/** Control characters become visible, and none can reverse the text around it. */
export function shown(text: string, most = 2000): string {
  const clipped = text.length > most ? `${text.slice(0, most)}…` : text;
  return clipped.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code === 9 ? ' ' : code < 32 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

export const MARKS: Record<Severity, string> = { error: '✕', warning: '▲', note: 'ℹ' };

export const LAYERS: Record<Layer, string> = {
  syntax: 'Syntax',
  schema: 'Schema',
  rules: 'Rules',
  guide: 'Usage Guide',
  package: 'Package',
};

const KINDS: Record<NodeKind, string> = {
  part: 'Part',
  'part-version': 'Part version',
  'part-view': 'Part view',
  document: 'Document',
  'document-version': 'Document version',
  representation: 'Representation',
  file: 'File',
  'plain-document': 'Document',
  item: 'Item',
};

const ITEMS: Record<string, string> = {
  next_assembly_usage_occurrence: 'Occurrence',
  executed_action: 'Action',
  versioned_action_request: 'Request',
};

export function kindOf(node: Node): string {
  if (node.kind !== 'item') return KINDS[node.kind];
  return (
    ITEMS[node.entity] ?? shown(node.entity.charAt(0).toUpperCase() + node.entity.slice(1).replaceAll('_', ' '), 80)
  );
}

/** Its label, and its name if that says more. */
export function nameOf(node: Node): string {
  return shown(node.name ? `${node.label} ${node.name}` : node.label, 300);
}

/** What a node is, in a strong and a weak part: "P-1 pump", and "version C", "design view". */
export function titleOf(node: Node, index: FileIndex): { main: string; rest: string[] } {
  const usage = index.usages.get(node.id);
  if (usage) {
    const [assembly, component] = [usage.from, usage.to].map((id) => titleOf(index.node(id), index).main);
    return { main: `${component} in ${assembly}`, rest: [`occurrence ${nameOf(node)}`] };
  }
  const [top = node, ...below] = index.lineage(node);
  const hasLabel = (node: Node): boolean => node.label !== node.id;
  const rest = below.flatMap((level) => {
    if (level.kind.endsWith('-version')) return hasLabel(level) ? `version ${shown(level.label, 80)}` : [];
    if (level.kind === 'representation') return nameOf(level);
    const view = level.stage ?? (hasLabel(level) ? level.label : undefined);
    return view ? `${shown(view, 80)} view` : [];
  });
  return { main: nameOf(top), rest: node.kind === 'item' ? [kindOf(node).toLowerCase()] : rest };
}

export function fullTitleOf(node: Node, index: FileIndex): string {
  const { main, rest } = titleOf(node, index);
  return [main, ...rest].join(' · ');
}

export function roleOf(edge: Edge): string {
  return edge.kind === 'reference' ? shown(edge.role || 'no role', 80) : 'attached';
}

export function portionOf({ portion }: Edge): string | undefined {
  return (
    portion &&
    shown([portion.element, portion.value].filter((part) => part.trim()).join(': ') || 'an unnamed portion', 200)
  );
}

/** "2 errors, 1 warning" */
export function tally(findings: Finding[], severities: Severity[] = ['error', 'warning']): string {
  const counts = severities.map(
    (severity) => [findings.filter((finding) => finding.severity === severity).length, severity] as const,
  );
  return counts.flatMap(([count, severity]) => (count > 0 ? counted(count, severity) : [])).join(', ');
}

export function worst(findings: Finding[]): Severity | undefined {
  return (['error', 'warning', 'note'] as const).find((severity) =>
    findings.some((finding) => finding.severity === severity),
  );
}
