// Large inputs for benchmarks and tests, the same on every run.

import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.mjs';

/** @param {number} seed */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** @param {string} data */
function framed(data) {
  const header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','2026-03-02T10:15:00',(''),(''),'','','');";
  return `ISO-10303-21;\nHEADER;\n${header}\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n${data}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

/** A part with a few hundred faces, each bounded by lines and splines. It is valid, though it is not a closed solid. */
export function geometry() {
  const random = randomFrom(21);
  /** @type {string[]} */
  const records = [];
  /** @param {string} record */
  const add = (record) => `#${records.push(`#${records.length + 1}=${record};`)}`;
  /** @param {number} count @param {() => string} make */
  const several = (count, make) => `(${Array.from({ length: count }, make).join(',')})`;
  const triple = () => several(3, () => (random() < 0.3 ? '0.' : (random() * 200 - 100).toFixed(9)));
  const point = () => add(`CARTESIAN_POINT('',${triple()})`);
  const direction = () => add("DIRECTION('',(0.,0.,1.))");
  const vertex = () => add(`VERTEX_POINT('',${point()})`);
  const curve = () =>
    random() < 0.5
      ? add(`LINE('',${point()},${add(`VECTOR('',${direction()},1.)`)})`)
      : add(
          `B_SPLINE_CURVE_WITH_KNOTS('',3,${several(6, point)},.UNSPECIFIED.,.F.,.F.,(4,2,4),(0.,0.5,1.),.UNSPECIFIED.)`,
        );
  const edge = () => add(`ORIENTED_EDGE('',*,*,${add(`EDGE_CURVE('',${vertex()},${vertex()},${curve()},.T.)`)},.T.)`);
  const plane = () => add(`PLANE('',${add(`AXIS2_PLACEMENT_3D('',${point()},${direction()},$)`)})`);
  const face = () =>
    add(
      `ADVANCED_FACE('',(${add(`FACE_OUTER_BOUND('',${add(`EDGE_LOOP('',${several(4, edge)})`)},.T.)`)}),${plane()},.T.)`,
    );

  const application = add("APPLICATION_CONTEXT('benchmark')");
  const product = add(`PRODUCT('block','',$,(${add(`PRODUCT_CONTEXT('',${application},'')`)}))`);
  const version = add(`PRODUCT_DEFINITION_FORMATION('A',$,${product})`);
  add(
    `PRODUCT_DEFINITION('design',$,${version},${add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`)})`,
  );
  const unit = add('(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))');
  const context = add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${unit}))REPRESENTATION_CONTEXT('',''))`,
  );
  add(
    `ADVANCED_BREP_SHAPE_REPRESENTATION('',(${add(`MANIFOLD_SOLID_BREP('',${add(`CLOSED_SHELL('',${several(120, face)})`)})`)}),${context})`,
  );
  return framed(records.join('\n'));
}

export const documents = () => readFileSync(join(root, 'samples/valve.stp'), 'latin1');

export const xmlAssembly = () => readFileSync(join(root, 'tests/fixtures/winch.stpx'), 'latin1');

/** Every record's first value becomes a number. @param {string} text */
export const withFaults = (text) => text.replace(/^(#\d+ ?= ?\(? ?\w+\()('[^']*')?/gm, (_, start) => `${start}7`);

/** Ways to give instances other names. Each maps different names to different names. */
export const NAMES = {
  dense: (/** @type {number} */ name) => name,
  sparse: (/** @type {number} */ name) => name * 1_000_003,
  shuffled: (/** @type {number} */ name) => (name * 48_271_003) % 100_000_007,
};

/**
 * Writes a file whose DATA section is that of `source`, repeated under fresh names.
 * @param {string} path @param {string} source @param {number} megabytes @param {(name: number) => number} [rename]
 */
export function writeTiled(path, source, megabytes, rename = NAMES.dense) {
  const start = source.search(/(?<=\bDATA\s*;)/);
  const end = source.lastIndexOf('ENDSEC');
  const pieces = [''];
  const names = [];
  for (const [number, piece] of source
    .slice(start, end)
    .split(/('[^']*'|\/\*.*?\*\/|#\d+)/s)
    .entries()) {
    if (number % 2 === 1 && piece.startsWith('#')) {
      names.push(Number(piece.slice(1)));
      pieces.push('');
    } else pieces[pieces.length - 1] += piece;
  }
  const step = names.reduce((most, name) => Math.max(most, name));
  const file = openSync(path, 'w');
  let written = writeSync(file, source.slice(0, start), null, 'latin1');
  for (let offset = 0; written < megabytes * 1e6; offset += step) {
    const tile = names.reduce((text, name, at) => `${text}#${rename(name + offset)}${pieces[at + 1]}`, pieces[0] ?? '');
    written += writeSync(file, tile, null, 'latin1');
  }
  writeSync(file, source.slice(end), null, 'latin1');
  closeSync(file);
  return path;
}

/** A folder of small files, each of which refers to four others. @param {string} folder @param {number} count */
export function writePackage(folder, count) {
  /** @param {number} number */
  const pathOf = (number) => `group-${number % 50}/part-${number}.stp`;
  for (let number = 0; number < count; number++) {
    const links = [1, 2, 3, 4].map((link) => {
      // The last files have none after them to refer to, so they name files that are missing.
      const target = pathOf(number + link * link);
      return `#${link}0=DOCUMENT_FILE('../${target}','',$,#1,'',$);#${link}1=DOCUMENT_REPRESENTATION_TYPE('digital',#${link}0);
#${link}2=APPLIED_DOCUMENT_REFERENCE(#${link}0,'',(#8));#${link}3=ROLE_ASSOCIATION(#2,#${link}2);`;
    });
    const part = `#1=DOCUMENT_TYPE('geometry');#2=OBJECT_ROLE('mandatory',$);#3=APPLICATION_CONTEXT('');#4=PRODUCT_CONTEXT('',#3,'');
#5=PRODUCT('part ${number}','',$,(#4));#6=PRODUCT_DEFINITION_FORMATION('A',$,#5);#7=PRODUCT_DEFINITION_CONTEXT('',#3,'');#8=PRODUCT_DEFINITION('',$,#6,#7);`;
    mkdirSync(join(folder, `group-${number % 50}`), { recursive: true });
    writeFileSync(join(folder, pathOf(number)), framed([part, ...links].join('\n')));
  }
  return folder;
}

/**
 * Writes an AP242 XML file whose data container holds that of `source`, repeated under fresh uids.
 * @param {string} path @param {string} source @param {number} megabytes
 */
export function writeTiledXml(path, source, megabytes) {
  const start = source.indexOf('>', source.indexOf('<DataContainer')) + 1;
  const end = source.lastIndexOf('</DataContainer>');
  const pieces = source.slice(start, end).split(/(?<=\b(?:uid|uidRef|idRoleRef|idContextRef)="[^"]*)(?=")/);
  const file = openSync(path, 'w');
  let written = writeSync(file, source.slice(0, start), null, 'latin1');
  for (let tile = 0; written < megabytes * 1e6; tile++) {
    written += writeSync(file, pieces.join(`-${tile}`), null, 'latin1');
  }
  writeSync(file, source.slice(end), null, 'latin1');
  closeSync(file);
  return path;
}
