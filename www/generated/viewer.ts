// Generated from the Rust types by src/generated.rs.

/**
 * An instance name, written `#70`.
 */
export type Id = string;

export type Inspection = { id: Id, entity: string,
/**
 * Why it has no attributes, if its record was not kept.
 */
remark: string | null, attributes: Array<Attribute>,
/**
 * The first rows of its record.
 */
source: Array<SourceRow>, };

export type Attribute = {
/**
 * Its position, where the schema gives it no name.
 */
name: string,
/**
 * Empty when it is not set.
 */
value: Array<Piece>, };

export type Piece = { text: string, link: Id | null, };

export type Users = { count: number, first: Array<User>, };

export type User = { id: Id,
/**
 * Its entity and its first string.
 */
summary: string, attribute: string, };

export type SourceRow = { line: number,
/**
 * Above 1 where the row continues a long line.
 */
column: number, text: string, };

export type EntityCount = { entity: string, count: number, };
