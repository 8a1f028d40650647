// The places of a file's findings, as the Source view marks them and steps through them.

import type { Finding, Place } from '../generated/report.js';
import type { SourceRow } from '../generated/viewer.js';
import type { FileIndex } from '../state/file-index.js';

export interface Fault {
  place: Place;
  finding: Finding;
}

type Position = Pick<Place, 'line' | 'column'>;

export const comparePositions = (one: Position, other: Position): number =>
  one.line - other.line || one.column - other.column;

/** In the order of the file. Of several at one place, the worst is first. */
export function faultsOf({ allFindings }: FileIndex): Fault[] {
  const rank = ({ finding }: Fault): number => ['blocks', 'review', 'harmless'].indexOf(finding.impact);
  return allFindings
    .flatMap((finding) => finding.places.map((place) => ({ place, finding })))
    .sort((one, other) => comparePositions(one.place, other.place) || rank(one) - rank(other));
}

/** The part of a row that a place covers, as offsets into its string. Columns count characters, which may be two units long. */
export function spanIn({ line, column, text }: SourceRow, place: Place): { start: number; end: number } | undefined {
  if (line < place.line || line > place.endLine) return undefined;
  const characters = [...text];
  const first = line === place.line ? place.column - column : 0;
  // A place with no length marks the character after it, or the last one of the row.
  const last = line === place.endLine ? Math.max(place.endColumn - column, first + 1) : characters.length;
  if (last <= 0 || first > characters.length) return undefined;
  const offsetOf = (count: number): number => characters.slice(0, Math.max(0, count)).join('').length;
  return { start: offsetOf(Math.min(first, characters.length - 1)), end: offsetOf(last) };
}
