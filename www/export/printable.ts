// The report as one HTML page with no script, to print or to send.

import type { Cause, Layer, Report } from '../generated/report.js';
import { MAY_LACK_FILES } from '../input/delivery.js';
import { type Entry, groupsByPart } from '../rows/documents.js';
import { findingsOf } from '../rows/findings.js';
import { documentsFigure, factsOf, filesFigure, partsFigure } from '../rows/overview.js';
import { arrivalOf } from '../rows/package.js';
import { partRows } from '../rows/parts.js';
import { type Completeness, decisionOf, layerStatus, verdictOf } from '../rows/verdict.js';
import type { DeliveryIndex } from '../state/delivery-index.js';
import type { FileIndex } from '../state/file-index.js';
import { collectInSlices } from '../state/time-slices.js';
import style from '../styles/printable.css?inline';
import {
  ARRIVALS,
  counted,
  fullTitleOf,
  grouped,
  IMPACTS,
  LAYERS,
  nameOf,
  needsAttention,
  partTitle,
  portionOf,
  roleOf,
  type Status,
  shown,
} from '../words.js';

/** Findings of one cause that are printed. Each missing file matters, but a repeated fault needs only examples. */
const OF_PACKAGE = 100;
const EXAMPLES = 3;

export interface Occasion {
  /** Of the delivery. */
  name: string;
  completeness: Completeness;
  date: Date;
}

class Markup {
  constructor(readonly text: string) {}
}

type Value = Markup | string | undefined | Value[];

function escaped(value: Value): string {
  if (value instanceof Markup) return value.text;
  if (Array.isArray(value)) return value.map(escaped).join('');
  return shown(value ?? '', 5000).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Whatever is put into the template is text, unless it came from this function. */
function markup(strings: TemplateStringsArray, ...values: Value[]): Markup {
  return new Markup(String.raw({ raw: strings }, ...values.map(escaped)));
}

const lines = (texts: (string | undefined)[]): Value => texts.filter(Boolean).map((text) => markup`<div>${text}</div>`);
const row = (cells: Value[], tag: 'td' | 'th' = 'td'): Markup =>
  markup`<tr>${cells.map((cell) => markup`<${tag}>${cell}</${tag}>`)}</tr>\n`;

const marked = ({ outcome, mark, text }: Status): Markup => markup`<span class="${outcome}">${mark} ${text}</span>`;

/** Leaves out a table that has no rows. */
function* table(title: string, columns: string[], rows: Iterable<Markup | undefined>): Generator<Markup | undefined> {
  let hasRows = false;
  for (const next of rows) {
    if (next && !hasRows) yield markup`<h2>${title}</h2><table><thead>${row(columns, 'th')}</thead><tbody>`;
    hasRows ||= next !== undefined;
    yield next;
  }
  if (hasRows) yield markup`</tbody></table>`;
}

function firstPage(report: Report, { name, completeness, date }: Occasion): Markup {
  const decision = decisionOf(report, completeness);
  const when = date.toLocaleString('en-GB', {
    day: 'numeric',
    month: 'long',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    timeZoneName: 'short',
  });
  const reasons = report.reasons.map(({ impact, text }) => markup`<li>${marked(IMPACTS[impact])}: ${text}</li>`);
  const figures = [filesFigure(report), partsFigure(report), documentsFigure(report)].map(({ title, main, remark }) =>
    row([title, [main, remark && `; ${remark.text}`]]),
  );
  const checks = (Object.keys(LAYERS) as Layer[]).map((layer) => {
    const { mark, text, why } = layerStatus(report, layer);
    return `${mark} ${LAYERS[layer]}: ${text}. ${why}`;
  });
  return markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>steplens report: ${name}</title><style>${new Markup(style)}</style></head>
<body><p class="weak">steplens report, <time datetime="${date.toISOString()}">${when}</time></p>
<h1>${marked({ ...decision, text: `${decision.text}:` })} ${decision.reason}</h1>
<p>${[name, ...factsOf(report)].join(' · ')}</p>${reasons.length > 1 ? markup`<ul>${reasons}</ul>` : ''}
${completeness === 'files-may-be-left-out' ? markup`<p>${MAY_LACK_FILES}</p>` : ''}
<table class="facts">${figures}${report.profile ? row(['Profile', report.profile.name]) : ''}
${row(['By the standards', lines([verdictOf(report, completeness).text, ...checks])])}</table>`;
}

const extentOf = ({ count, files }: Cause): string =>
  count === 1 ? 'once' : `${counted(count, 'time')} in ${counted(files, 'file')}`;

function causeBlock(report: Report, cause: Cause): Markup {
  const findings = findingsOf(report, cause);
  const first = findings[0]?.finding;
  const listed = findings.slice(0, first?.layer === 'package' ? OF_PACKAGE : EXAMPLES);
  const items = listed.map(({ file, finding: { message, places } }) => {
    const where = [file, places[0] && `line ${places[0].line}`].filter(Boolean).join(', ');
    return markup`<p>${message} <span class="weak">${where}</span></p>`;
  });
  const excerpt = first?.layer === 'package' ? undefined : first?.places[0]?.excerpt;
  const [advice, ...rule] = first?.help.split('\n') ?? [];
  return markup`<section><h3>${marked(IMPACTS[cause.impact])} <span class="weak">${cause.code}, ${extentOf(cause)}</span></h3>${items}
${findings.length > listed.length ? markup`<p class="weak">and ${grouped(findings.length - listed.length)} more of this kind</p>` : ''}
${excerpt && markup`<pre>${excerpt.before}<mark>${excerpt.spot}</mark>${excerpt.after}</pre>`}
<p class="weak">${advice}</p>${rule.length > 0 ? markup`<pre>${lines(rule)}</pre>` : ''}
${first?.regraded && markup`<p>Re-graded from “${IMPACTS[first.regraded.from].text}”: ${first.regraded.reason}</p>`}</section>\n`;
}

function harmlessRow(report: Report, cause: Cause): Markup {
  const { message, regraded } = findingsOf(report, cause)[0]?.finding ?? {};
  return row([
    lines([message, regraded && `Re-graded from “${IMPACTS[regraded.from].text}”: ${regraded.reason}`]),
    extentOf(cause),
  ]);
}

function* partLines(all: DeliveryIndex): Generator<Markup | undefined> {
  for (const line of partRows(all, { query: '', isOnlyProblems: false, unfolded: 'all' })) {
    if (!line) continue;
    const { part, use, depth, isOrphan } = line;
    const { model } = part;
    yield row([
      `${'\u2003'.repeat(Math.min(depth, 12))}${partTitle(part)}${isOrphan ? ' (its parent is not known)' : ''}`,
      part.foundVersion === undefined ? part.version : `${part.version} (${part.foundVersion} arrived)`,
      use && grouped(use.count),
      grouped(part.quantity),
      model &&
        (model.arrival === 'arrived'
          ? model.path
          : marked({ ...ARRIVALS[model.arrival], text: `${model.path} ${ARRIVALS[model.arrival].text}` })),
    ]);
  }
}

function entryCells({ edge, target, representation, file }: Entry, index: FileIndex, all: DeliveryIndex): Value[] {
  const portion = edge && portionOf(edge);
  const addresses = [file, representation].flatMap((node) => node?.locations.map(({ address }) => address) ?? []);
  const link = file && index.links.get(file.id);
  return [
    edge && roleOf(edge),
    lines([target && target.kind !== 'file' ? fullTitleOf(target, index) : undefined, portion && `only ${portion}`]),
    lines(addresses.length > 0 ? addresses : [file?.kind === 'file' ? nameOf(file) : undefined]),
    link && marked(arrivalOf(link, undefined, all.findingsAboutLink(link))),
  ];
}

/** Model files are left out, since the list of parts has them. */
function* documentLines(all: DeliveryIndex): Generator<Markup | undefined> {
  for (const index of all.files.values()) {
    for (const group of index.hasDocuments ? groupsByPart(index) : []) {
      let heading = group && ('node' in group.heading ? fullTitleOf(group.heading.node, index) : group.heading.title);
      yield;
      for (const entry of group?.entries() ?? []) {
        const link = entry.file && index.links.get(entry.file.id);
        if (link && all.usesOf(link).some(({ role }) => role === 'model')) continue;
        yield row([heading, ...entryCells(entry, index, all)]);
        heading = undefined;
      }
    }
  }
}

function* blocks(all: DeliveryIndex, occasion: Occasion): Generator<Markup | undefined> {
  const { report } = all;
  yield firstPage(report, occasion);
  const urgent = report.causes.filter(needsAttention);
  if (urgent.length > 0) yield markup`<h2>What needs attention</h2>`;
  for (const cause of urgent) yield causeBlock(report, cause);
  const harmless = report.causes.filter((cause) => !needsAttention(cause));
  yield* table(
    'Harmless findings',
    ['Example', 'How often'],
    harmless.map((cause) => harmlessRow(report, cause)),
  );
  yield* table('Parts', ['Part', 'Version', 'Each', 'Total', 'Model'], partLines(all));
  yield* table('Documents', ['For', 'Role', 'Document', 'File', report.package ? 'Arrival' : ''], documentLines(all));
  yield markup`</body></html>\n`;
}

export async function printable(all: DeliveryIndex, occasion: Occasion): Promise<string[]> {
  return (await collectInSlices(blocks(all, occasion))).map(({ text }) => text);
}
