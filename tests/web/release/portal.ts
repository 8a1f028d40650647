// A host page written against version 0.1.0. It must compile and run unchanged with every later version.

import type { Report } from 'steplens';
import { StepLens } from 'steplens/element';

export async function run(valve: string): Promise<Record<string, unknown>> {
  const lens: StepLens = document.body.appendChild(document.createElement('step-lens'));
  const before: Report | null = lens.report;
  const reported = new Promise<Report>((resolve) => {
    lens.addEventListener('steplens-report', (event) => resolve(event.detail));
  });
  const failed = new Promise<string>((resolve) => {
    document.addEventListener('steplens-error', (event) => resolve(event.detail.message));
  });
  const loaded: Report | null = await lens.load({ path: 'valve.stp', data: new Blob([valve]) });
  const isOneReport = loaded === (await reported) && loaded === lens.report;
  lens.schema = '';
  lens.src = 'absent.stp';
  const message = await failed;
  return { isStepLens: lens instanceof StepLens, before, verdict: loaded?.verdict, isOneReport, message };
}
