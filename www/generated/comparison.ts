// Generated from the Rust types by src/generated.rs.

export type Comparison = { format: 1,
/**
 * The result in a few sentences.
 */
headline: string,
/**
 * Those that came with no new version are first.
 */
changes: Array<Change>,
/**
 * What may have changed or not. The deliveries are the same only if this is empty too.
 */
notCompared: Array<NotCompared>,
/**
 * Parts that may have been compared with the wrong one.
 */
unsure: Array<UnsureMatch>, };

export type Change = { kind: ChangeKind,
/**
 * A part's id, a document's or file's label, or a file's path.
 */
subject: string, before: string | null, after: string | null,
/**
 * What changed has kept its version.
 */
unversioned: boolean,
/**
 * The change as a sentence.
 */
message: string,
/**
 * The parts that changed, or whose document or file did. They are indexes into the newer structure's `parts`.
 */
parts: Array<number>,
/**
 * For a part that was added, removed, moved or is used another number of times: its assemblies, likewise.
 */
parents: Array<number>, };

export type ChangeKind = "part-added" | "part-removed" | "part-version" | "quantity" | "placement" | "shape" | "reference-added" | "reference-removed" | "role" | "portion" | "document-version" | "file-content" | "location";

export type NotCompared = { aspect: Aspect,
/**
 * A part's id, a document's or file's label, or a file's path.
 */
subject: string,
/**
 * What was not compared and why, as a sentence.
 */
message: string,
/**
 * Indexes into the newer structure's `parts`.
 */
parts: Array<number>, };

export type Aspect = "step-file" | "part" | "quantity" | "placement" | "shape" | "reference" | "file-content" | "location";

export type UnsureMatch = {
/**
 * The part's id.
 */
subject: string, message: string,
/**
 * An index into the newer structure's `parts`.
 */
part: number, };
