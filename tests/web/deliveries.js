// Deliveries that the tests make up.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipOf } from '../../scripts/bench/zip.mjs';
import { filesBelow, sample, stepFile } from './support.js';

/** A sample folder as a ZIP. `changes` replaces files by their path, and null leaves one out. */
export function sampleZip(name, changes = {}) {
  const own = filesBelow(sample(name)).map((path) => [
    path.replaceAll('\\', '/'),
    readFileSync(join(sample(name), path)),
  ]);
  return zipOfTexts({ ...Object.fromEntries(own), ...changes });
}

export function zipOfTexts(texts) {
  return zipOf(Object.entries(texts).flatMap(([path, text]) => (text === null ? [] : [[path, Buffer.from(text)]])));
}

export const sampleText = (path) => readFileSync(sample(path), 'utf8');

const CONTEXT = `#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#4=OBJECT_ROLE('mandatory',$);#5=DOCUMENT_TYPE('geometry');`;

const part = (at, id) =>
  `#${at}=PRODUCT('${id}','',$,(#2));#${at + 1}=PRODUCT_DEFINITION_FORMATION('A',$,#${at});#${at + 2}=PRODUCT_DEFINITION('design',$,#${at + 1},#3);`;

function partFile(id, children) {
  const stubs = children.map((child, number) => {
    const at = 20 + 10 * number;
    return `${part(at, child)}#${at + 3}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('${number}','',$,#12,#${at + 2},$);
#${at + 4}=DOCUMENT_FILE('${child}.stp','',$,#5,'',$);#${at + 5}=DOCUMENT_REPRESENTATION_TYPE('digital',#${at + 4});
#${at + 6}=APPLIED_DOCUMENT_REFERENCE(#${at + 4},'',(#${at + 2}));#${at + 7}=ROLE_ASSOCIATION(#4,#${at + 6});`;
  });
  // Every file has the same harmless fault in its time stamp.
  return stepFile('PDM_SCHEMA', [CONTEXT, part(10, id), ...stubs].join('\n')).replace('2026-03-02T10:15:00', 'today');
}

/** `plant` uses `unit-0` and so on, and each unit uses `leaf-0-0` and so on. Each part has its own file. */
export function plant(units, leaves) {
  const names = (prefix, count) => Array.from({ length: count }, (_, number) => `${prefix}-${number}`);
  const texts = { 'plant.stp': partFile('plant', names('unit', units)) };
  for (let unit = 0; unit < units; unit++) {
    texts[`unit-${unit}.stp`] = partFile(`unit-${unit}`, names(`leaf-${unit}`, leaves));
    for (const leaf of names(`leaf-${unit}`, leaves)) texts[`${leaf}.stp`] = partFile(leaf, []);
  }
  return texts;
}
