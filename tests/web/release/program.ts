// A program written against version 0.1.0. It must compile and run unchanged with every later version.

import { type CheckOptions, check, type Input, type PathAndData, type Progress, type Report } from 'steplens';

const encoded = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

/** A program may read these types as well as make them, so they cannot gain members. */
function sizeOf(input: Input): number {
  const sizes = [input].flat().map((item: File | PathAndData) => {
    const data = 'data' in item ? item.data : item;
    return data instanceof Blob ? data.size : data.byteLength;
  });
  return sizes.reduce((sum, size) => sum + size);
}

async function failureOf(work: Promise<Report>): Promise<string> {
  try {
    await work;
    return 'none';
  } catch (error) {
    return error instanceof Error ? error.name : 'not an Error';
  }
}

export async function run(valve: string, nut: string, nutSchema: string): Promise<Record<string, unknown>> {
  const inputs: Input[] = [
    new File([valve], 'valve.stp'),
    { path: 'valve.stp', data: encoded(valve) },
    { path: 'valve.stp', data: encoded(valve).buffer },
    { path: 'valve.stp', data: new Blob([valve]) },
    [new File([valve], 'valve.stp')] as const,
  ];
  const reports: Report[] = await Promise.all(inputs.map((input) => check(input)));

  const progress: Progress[] = [];
  const options: CheckOptions = {
    schemas: [{ path: 'nuts.exp', data: encoded(nutSchema) }],
    encoding: 'shift_jis',
    signal: new AbortController().signal,
    onProgress: (step) => progress.push(step),
  };
  const nutFile = new File([nut], 'nut.stp');
  const withOptions = await check(nutFile, options);
  const together = await check([nutFile, { path: 'notes/readme.txt', data: encoded('Hello') }]);

  return {
    sizes: inputs.map(sizeOf),
    reports: reports.map(
      ({ format, verdict, files }) => `${format} ${verdict} ${files[0]?.path} ${files[0]?.instances}`,
    ),
    codes: withOptions.files[0]?.findings.map(({ code }) => code),
    encoding: withOptions.files[0]?.encoding,
    progress: Object.keys(progress[0] ?? {}),
    unreferenced: together.package?.unreferenced,
    aborted: await failureOf(check(nutFile, { signal: AbortSignal.abort() })),
    unknownEncoding: await failureOf(check(nutFile, { encoding: 'morse' })),
  };
}
