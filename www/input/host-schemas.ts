// The schema files that the host page names in the attribute `schema`.

import type { JobSchema } from '../core/job.js';
import { fetchFile, fetchSchemaFolder } from './fetch.js';

/** One address that fails is passed to `onError`, and the others are still used. */
export async function fetchHostSchemas(
  attribute: string,
  signal: AbortSignal,
  onError: (error: unknown) => void,
): Promise<JobSchema[]> {
  const skip = (error: unknown): [] => {
    if (!signal.aborted) onError(error);
    return [];
  };
  const fromFile = (address: string, use: Pick<JobSchema, 'isByNameOnly'>): Promise<JobSchema[]> =>
    fetchFile(address, signal).then(({ path, data }) => [{ path, data, ...use }], skip);
  const fromAddress = async (address: string): Promise<JobSchema[]> => {
    if (!address.endsWith('/')) return fromFile(address, { isByNameOnly: false });
    const urls = await fetchSchemaFolder(address, signal).catch(skip);
    return (await Promise.all(urls.map(({ href }) => fromFile(href, { isByNameOnly: true })))).flat();
  };
  return (await Promise.all(attribute.split(/\s+/).filter(Boolean).map(fromAddress))).flat();
}
