// The browser's worker. It keeps the model, so that a large file never becomes a JavaScript string.

import packedCore from 'virtual:core';
import { expose, transfer } from 'comlink';
import init, { Core, isNamedBy, withProfileEntry } from '../../build/wasm/steplens.js';
import type { DiffProgress } from '../api.js';
import type { Comparison } from '../generated/comparison.js';
import type { Id, Impact, Progress, Repair, Report } from '../generated/report.js';
import type { EntityCount, Inspection, SourceRow, Users } from '../generated/viewer.js';
import {
  type Job,
  type JobFile,
  type JobProfile,
  type JobSchema,
  PROFILE_NAME,
  profileBytes,
  schemaBytes,
} from './job.js';
import { layOut } from './layout.js';
import { type Slice, split } from './slices.js';

let core: Core;
let slices: Slice[] = [];

/** The core is part of this script, so no server has to know what a .wasm file is. */
async function unpackCore(): Promise<ArrayBuffer> {
  const text = atob(packedCore);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

export type ExportFormat = 'json' | 'parts' | 'references' | 'findings';

export interface Compared {
  comparison: Comparison;
  csv: Blob;
}

/** One `[[finding]]` of a profile. */
export interface ProfileEntry {
  code: string;
  subject: string;
  impact: Impact;
  reason: string;
}

async function setProfile(profile: JobProfile | null): Promise<void> {
  core.setProfile(profile?.path ?? '', profile && (await profileBytes(profile)));
}

/** Gives the title of each schema. */
async function setUp({ schemas, profile }: Job): Promise<string[]> {
  const titles: string[] = [];
  for (const { path, data, isByNameOnly } of schemas) {
    titles.push(core.addSchema(path, await schemaBytes(data), isByNameOnly));
  }
  await setProfile(profile);
  return titles;
}

function addInputs(files: JobFile[]): void {
  for (const { path, data, isInFolder, isLate = false } of files)
    core.addInput(path, data, data.size, isInFolder, isLate);
}

const parsed = <Value>(json: Uint8Array): Value => JSON.parse(new TextDecoder().decode(json));

/** The report without its long lists. `nextSlice` gives those. */
function frameOf(report: Report): Report {
  const parts = split(report);
  slices = parts.slices.reverse();
  return parts.frame;
}

const reportFrame = (): Report => frameOf(parsed(core.export('json')));

const handedOver = (bytes: Uint8Array): Uint8Array => transfer(bytes, [bytes.buffer]);

const api = {
  async start(): Promise<void> {
    await init({ module_or_path: await unpackCore() });
    core = new Core();
  },

  async check(job: Job, onProgress: (progress: Progress) => void): Promise<{ frame: Report; schemaTitles: string[] }> {
    const schemaTitles = await setUp(job);
    addInputs(job.files);
    core.check(job.encoding, job.skipsRules, (progress: Progress) => void onProgress(progress));
    return { frame: reportFrame(), schemaTitles };
  },

  /** The repair's report is a frame too. */
  async fix(job: Job, onProgress: (progress: Progress) => void): Promise<{ repair: Repair; data: Blob }> {
    await setUp(job);
    addInputs(job.files);
    // A browser can keep a Blob on disk, which it cannot do with an array.
    const pieces: Blob[] = [];
    const keep = (piece: BlobPart): void => void pieces.push(new Blob([piece]));
    const repair = parsed<Repair>(core.fix(job.encoding, keep, (progress: Progress) => void onProgress(progress)));
    return { repair: { ...repair, report: frameOf(repair.report) }, data: new Blob(pieces) };
  },

  async diff(earlier: JobFile[], job: Job, onProgress: (progress: DiffProgress) => void): Promise<Compared> {
    await setUp(job);
    addInputs(earlier);
    core.readEarlier(job.encoding, (progress: Progress) => void onProgress({ ...progress, side: 'earlier' }));
    addInputs(job.files);
    const json = core.compare(job.encoding, (progress: Progress) => void onProgress({ ...progress, side: 'newer' }));
    return { comparison: parsed(json), csv: new Blob([core.changesAsCsv() as BlobPart]) };
  },

  async grade(profile: JobProfile | null): Promise<Report> {
    await setProfile(profile);
    return reportFrame();
  },

  async withEntry(profile: JobProfile | null, { code, subject, impact, reason }: ProfileEntry): Promise<JobProfile> {
    const path = profile?.path ?? PROFILE_NAME;
    const before = profile ? await profileBytes(profile) : new Uint8Array();
    return { path, data: new Blob([withProfileEntry(path, before, code, subject, impact, reason)]) };
  },

  nextSlice: (): Slice | undefined => slices.pop(),

  /** For each schema, whether one of these FILE_SCHEMA identifiers names it. */
  areNamed: (schemas: JobSchema[], identifiers: string[]): Promise<boolean[]> =>
    Promise.all(schemas.map(async ({ data }) => isNamedBy(await schemaBytes(data), identifiers))),

  export: (format: ExportFormat): Uint8Array => handedOver(core.export(format)),
  content: (path: string): Uint8Array => handedOver(core.content(path)),
  reply: (delivery: string, unversioned: string[]): string => core.reply(delivery, unversioned),
  pathsForLateFiles: (names: string[]): string[] => names.map((name) => core.pathForLateFile(name)),

  inspect: (path: string, id: Id) => core.inspect(path, id) as Inspection | null,
  elementWithUid: (path: string, uid: string): Id | undefined => core.elementWithUid(path, uid),
  users: (path: string, id: Id) => core.users(path, id) as Users,
  entityCounts: (path: string) => core.entityCounts(path) as EntityCount[],
  rowCount: (path: string): number => core.rowCount(path),
  rows: (path: string, first: number, count: number) => core.rows(path, first, count) as SourceRow[],
  rowAt: (path: string, line: number, column: number): number => core.rowAt(path, line, column),
  search: (path: string, text: string, row: number, isBackward: boolean): number | undefined =>
    core.search(path, text, row, isBackward),
  layOut,
};

export type WorkerApi = typeof api;

expose(api);
