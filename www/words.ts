// The user's words for things, and users' own text made safe to show.

import type {
  Arrival,
  Damage,
  Edge,
  Finding,
  Impact,
  Layer,
  Node,
  NodeKind,
  Part,
  Severity,
} from './generated/report.js';
import type { FileIndex } from './state/file-index.js';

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

export function firstSentence(text: string): string {
  return text.slice(0, (/\.\s(?=[A-Z])/.exec(text)?.index ?? text.length) + 1);
}

export const MARKS: Record<Severity, string> = { error: '✕', warning: '!', note: 'ℹ' };

/** `outcome` is the class that gives its colour. */
export interface Status {
  outcome: 'good' | 'warning' | 'error' | 'none';
  mark: string;
  text: string;
}

export const IMPACTS: Record<Impact, Status> = {
  blocks: { outcome: 'error', mark: MARKS.error, text: 'Blocks use' },
  review: { outcome: 'warning', mark: MARKS.warning, text: 'Check' },
  harmless: { outcome: 'none', mark: '·', text: 'Harmless' },
};

/** Each text follows the name of a file. */
export const ARRIVALS: Record<Arrival, Status> = {
  arrived: { outcome: 'good', mark: '✓', text: 'arrived' },
  outside: { outcome: 'none', mark: '↗', text: 'is kept elsewhere' },
  'not-checked': { outcome: 'none', mark: '–', text: 'was not looked for' },
  ambiguous: { outcome: 'warning', mark: MARKS.warning, text: 'fits several files' },
  damaged: { outcome: 'error', mark: MARKS.error, text: 'is damaged' },
  missing: { outcome: 'error', mark: MARKS.error, text: 'is missing' },
};

export const DAMAGES: Record<Damage, string> = {
  empty: 'empty',
  zeros: 'only zero bytes',
  'lfs-pointer': 'only a Git LFS pointer',
  'web-page': 'a web page instead',
  'cut-off': 'cut off',
  corrupt: 'corrupt',
  'broken-link': 'only a link',
  unreadable: 'cannot be read',
};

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

const ITEMS = new Map([
  ['next_assembly_usage_occurrence', 'Occurrence'],
  ['executed_action', 'Action'],
  ['versioned_action_request', 'Request'],
]);

export function kindOf(node: Node): string {
  if (node.kind !== 'item') return KINDS[node.kind];
  return (
    ITEMS.get(node.entity) ?? shown(node.entity.charAt(0).toUpperCase() + node.entity.slice(1).replaceAll('_', ' '), 80)
  );
}

/** An id that tells a person nothing: a GUID or hash, an instance name, a short number, or a placeholder. */
export function saysNothing(id: string): boolean {
  return /[0-9a-f]{8}(-?[0-9a-f]{4}){3}|^#\d+$|^\d{1,3}$|^[\s\p{P}]*$|^(none|null|unknown|unspecified|noname|part|product)$/iu.test(
    id,
  );
}

export const fileName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

/** The id, with the name. Where there is no name and the id says nothing, the name of its file. */
export function namesOf({ id, name, model, file }: Part): { id: string; name: string } {
  return { id: shown(id, 200), name: shown(name || (saysNothing(id) ? fileName(model?.path ?? file) : ''), 200) };
}

export function partTitle(part: Part): string {
  return Object.values(namesOf(part)).join(' ').trim();
}

/** Exporters write "A", but also "version 0" and "Rev. B". */
export function versionOf(label: string): string {
  return shown(/^\s*(version|revision|rev|ver)(?![a-z])/i.test(label) ? label : `version ${label}`, 90);
}

/** Its label, and its name if that says more. With `index`, a part that has neither is named after its file. */
export function nameOf(node: Node, index?: FileIndex): string {
  const fallback = index && node.kind === 'part' && saysNothing(node.label) ? `(${fileName(index.file.path)})` : '';
  return shown(`${node.label} ${node.name ?? fallback}`.trim(), 300);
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
    if (level.kind.endsWith('-version')) return hasLabel(level) ? versionOf(level.label) : [];
    if (level.kind === 'representation') return nameOf(level);
    const view = level.stage ?? (hasLabel(level) ? level.label : undefined);
    return view ? `${shown(view, 80)} view` : [];
  });
  return { main: nameOf(top, index), rest: node.kind === 'item' ? [kindOf(node).toLowerCase()] : rest };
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
export function tally(findings: { severity: Severity }[]): string {
  const counts = (['error', 'warning'] as const).map(
    (severity) => [findings.filter((finding) => finding.severity === severity).length, severity] as const,
  );
  return counts.flatMap(([count, severity]) => (count > 0 ? counted(count, severity) : [])).join(', ');
}

export const needsAttention = ({ impact }: Pick<Finding, 'impact'>): boolean => impact !== 'harmless';

export function worst(findings: Pick<Finding, 'impact'>[]): Impact | undefined {
  return (['blocks', 'review', 'harmless'] as const).find((impact) =>
    findings.some((finding) => finding.impact === impact),
  );
}

/** The instance name in a text such as '#12' or '#012', if that is all that it holds. */
export function instanceName(text: string): string | undefined {
  const digits = /^#0*(\d+)$/.exec(text.trim())?.[1];
  return digits && `#${digits}`;
}
