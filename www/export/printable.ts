// The report as one HTML page with no script, to print or to send.

import type { Finding, Layer, Report } from '../generated/report.js';
import { type Delivery, MAY_LACK_FILES } from '../input/delivery.js';
import { type Entry, groupsByPart } from '../rows/documents.js';
import { findingRows } from '../rows/findings.js';
import { packageRows } from '../rows/package.js';
import { layerStatus, verdictOf } from '../rows/verdict.js';
import { FileIndex } from '../state/file-index.js';
import { collectInSlices } from '../state/time-slices.js';
import style from '../styles/printable.css?inline';
import { factsOf } from '../views/summary.js';
import { fullTitleOf, grouped, LAYERS, MARKS, nameOf, portionOf, roleOf, shown } from '../views/words.js';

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

function findingBlock(finding: Finding, file: string): Markup {
  const [advice, ...rule] = finding.help.split('\n');
  const places = finding.places
    .slice(0, 20)
    .map(({ line, column, instance }) => `${line}:${column}${instance ? ` (${instance})` : ''}`);
  const where = [
    file,
    finding.code,
    finding.count > 1 && `${grouped(finding.count)} times`,
    places.length > 0 && `line ${places.join(', ')}`,
  ];
  const excerpt = finding.places[0]?.excerpt;
  return markup`<section class="${finding.severity}"><h3>${MARKS[finding.severity]} ${finding.severity}: ${finding.message}</h3>
<p class="weak">${where.filter(Boolean).join(' · ')}</p>
${excerpt && markup`<pre>${excerpt.before}<mark>${excerpt.spot}</mark>${excerpt.after}</pre>`}
<p>${advice}</p>${rule.length > 0 ? markup`<pre>${lines(rule)}</pre>` : ''}</section>\n`;
}

function entryRow({ edge, target, representation, file }: Entry, index: FileIndex): Markup {
  const portion = edge && portionOf(edge);
  const addresses = [file, representation].flatMap((node) => node?.locations.map(({ address }) => address) ?? []);
  const inferred =
    file?.inferredAddress && file.medium !== 'physical' ? `${file.inferredAddress} (inferred)` : undefined;
  return row([
    edge && roleOf(edge),
    lines([target && target.kind !== 'file' ? fullTitleOf(target, index) : undefined, portion && `only ${portion}`]),
    lines([file && nameOf(file), file?.medium]),
    lines([...addresses, inferred]),
    file && index.links.get(file.id)?.status,
  ]);
}

function* fileBlocks(index: FileIndex, isPackage: boolean): Generator<Markup | undefined> {
  yield markup`<h2>${index.file.path}</h2><p class="weak">${factsOf(index).join(' · ') || 'unreadable'}</p>`;
  if (!index.hasDocuments) return;
  yield markup`<table><thead>${row(['Role', 'Document', 'File', 'Location', isPackage ? 'In package' : ''], 'th')}</thead><tbody>`;
  for (const group of groupsByPart(index)) {
    let heading = group && ('node' in group.heading ? fullTitleOf(group.heading.node, index) : group.heading.title);
    yield;
    for (const entry of group?.entries() ?? []) {
      if (heading) yield markup`<tr><th colspan="5" class="group">${heading}</th></tr>`;
      heading = undefined;
      yield entryRow(entry, index);
    }
  }
  yield markup`</tbody></table>`;
}

function* overview(report: Report, { name, mayLackFiles }: Delivery): Generator<Markup | undefined> {
  const { mark, text, detail } = verdictOf(report, mayLackFiles ? 'files-may-be-left-out' : 'complete');
  const checks = (Object.keys(LAYERS) as Layer[]).map((layer) => {
    const status = layerStatus(report, layer);
    return markup`<li>${status.mark} ${LAYERS[layer]}: ${status.text}</li>`;
  });
  yield markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>steplens report: ${name}</title><style>${new Markup(style)}</style></head>
<body><p class="weak">steplens report on ${name}</p><h1>${mark} ${text}${detail && `: ${detail}`}</h1><ul>${checks}</ul>
${mayLackFiles ? markup`<p>${MAY_LACK_FILES}</p>` : ''}<h2>Findings</h2>`;
  if (findingRows(report).length === 0) yield markup`<p>Nothing was found in the checks that ran.</p>`;
  for (const { file, finding } of findingRows(report)) yield findingBlock(finding, file);
  if (!report.package) return;
  yield markup`<h2>Package</h2><table><thead>${row(['File', 'Needed by', 'In package', 'Its own checks'], 'th')}</thead><tbody>`;
  for (const entry of packageRows(report, report.package))
    yield entry && row([entry.name, entry.link?.file, entry.state, entry.file?.verdict]);
  yield markup`</tbody></table>`;
}

export async function printable(report: Report, delivery: Delivery): Promise<string[]> {
  const parts = [await collectInSlices(overview(report, delivery))];
  const links = Map.groupBy(report.package?.links ?? [], (link) => link.file);
  for (const file of report.files) {
    const own = report.package && { ...report.package, links: links.get(file.path) ?? [], findings: [] };
    parts.push(await collectInSlices(fileBlocks(await FileIndex.of({ ...report, package: own }, file), own !== null)));
  }
  return [...parts.flat().map(({ text }) => text), '</body></html>\n'];
}
