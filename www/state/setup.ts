// All that the user has chosen for a check. A change makes a new value, which counts only once its check has succeeded.

import type { JobFile, JobProfile, JobSchema } from '../core/job.js';
import type { Delivery } from '../input/delivery.js';

export interface UserSchema extends JobSchema {
  /** What a report's `checkedAs` calls it. */
  title: string;
}

export interface Setup {
  delivery: Delivery | null;
  /** They are kept for later deliveries, and used there for the files that name them. */
  schemas: UserSchema[];
  /** It is kept for later deliveries, and takes the place of the host page's profile. */
  profile: JobProfile | null;
  encoding: string | undefined;
}

export const NO_SETUP: Setup = { delivery: null, schemas: [], profile: null, encoding: undefined };

export function withDelivery(setup: Setup, delivery: Delivery | null): Setup {
  const schemas = setup.schemas.map((schema) => ({ ...schema, isByNameOnly: true }));
  return { ...setup, delivery, schemas, encoding: undefined };
}

export function withSchemas(
  setup: Setup,
  files: Pick<JobFile, 'path' | 'data'>[],
  use: Pick<JobSchema, 'isByNameOnly'>,
): Setup {
  const kept = setup.schemas.filter((schema) => !files.some(({ path }) => path === schema.path));
  return { ...setup, schemas: [...kept, ...files.map(({ path, data }) => ({ path, data, title: path, ...use }))] };
}
