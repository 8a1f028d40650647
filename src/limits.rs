//! Every limit of the product. docs/limits.md states them for users.

/// One STEP file, or one archive inside an archive, unpacked. It keeps offsets within 32 bits
/// and leaves room for the index in the 4 GiB that WebAssembly can address.
pub const FILE_BYTES: u64 = 1_500_000_000;
/// All that is unpacked for one delivery.
pub const UNPACKED_BYTES: u64 = 10_000_000_000;
/// Members of all archives in one delivery.
pub const ARCHIVE_ENTRIES: usize = 200_000;
/// The paths of those members, and the headers of 7z archives.
pub const ARCHIVE_LIST_BYTES: u64 = 100_000_000;
/// Archives within archives.
pub const ARCHIVE_DEPTH: usize = 8;
/// The earlier output that an LZMA or Zstandard decoder has to keep. 7-Zip's highest level uses this much.
pub const DICTIONARY_BYTES: u64 = 256 << 20;
/// Symbolic links that are followed one after another.
pub const LINK_STEPS: usize = 8;
/// Locations of its representations that are tried for a file with no location of its own.
pub const INHERITED_LOCATIONS: usize = 16;
/// One such location. It is repeated in the address of each file.
pub const INHERITED_LOCATION_BYTES: usize = 2048;

/// Lists and typed values within one another.
pub const LIST_DEPTH: usize = 64;
/// Values in one record.
pub const RECORD_VALUES: usize = 50_000_000;
/// Entities in one complex instance.
pub const COMPLEX_PARTS: usize = 256;
/// Different entity names and complex combinations in one file. In XML, names of elements and types.
pub const ENTITY_KINDS: usize = 20_000;
/// How often the file's length may be read again while recovering from faults.
pub const RECOVERY_PASSES: u64 = 8;

/// What may stand in an XML file up to the end of its root's start tag, which shows that it is AP242 XML.
pub const XML_START_BYTES: usize = 1_000_000;
/// Elements within one another.
pub const XML_DEPTH: usize = 256;
/// Elements in one file. Their index and the longest text fit in WebAssembly's memory together.
pub const XML_ELEMENTS: usize = 50_000_000;
/// Attributes of one element.
pub const XML_ATTRIBUTES: usize = 1_000;

/// One EXPRESS file.
pub const SCHEMA_BYTES: usize = 50_000_000;
/// Entities and types in one schema.
pub const SCHEMA_DECLARATIONS: usize = 20_000;
/// Expressions, statements, types and supertypes within one another.
pub const EXPRESS_DEPTH: usize = 200;

/// Evaluation steps for one rule over a whole file: this many, and `RULE_STEPS_PER_INSTANCE` more.
pub const RULE_STEPS: u64 = if cfg!(fuzzing) { 20_000 } else { 100_000_000 };
pub const RULE_STEPS_PER_INSTANCE: u64 = if cfg!(fuzzing) { 10 } else { 5_000 };
/// Expressions and statements under evaluation at once. It fits a browser worker's stack.
pub const RULE_DEPTH: usize = 600;
/// Elements at any depth of an aggregate, or bytes of a string, that a rule builds.
pub const RULE_VALUE_SIZE: usize = 10_000_000;

/// Places listed for one finding. The rest are counted.
pub const PLACES: usize = 100;
/// Places of one finding that carry their source line.
pub const EXCERPTS: usize = 3;
/// Changed lines that a repair lists for one file, and for one delivery. All of them are changed.
pub const CHANGED_LINES_PER_FILE: usize = 100;
pub const CHANGED_LINES: usize = 10_000;
/// Findings of one code in one file. Further causes share one more finding.
pub const CAUSES_PER_CODE: usize = 500;

/// How many documents a reference is shown with, where one DOCUMENT stands for several.
pub const STAND_IN_TARGETS: usize = 16;
/// The work of reading one file's graph, in bytes parsed again or stored: this much, and `GRAPH_BYTES_PER_BYTE` for
/// each byte of the file. A look at a short record that was stored counts as parsing one of usual length. Only a file
/// that multiplies one list or text by another comes near the limit.
pub const GRAPH_BYTES: u64 = 100_000_000;
pub const GRAPH_BYTES_PER_BYTE: u64 = 20;
/// Rows of references in a CSV table: this many, and `CSV_ROWS_PER_EDGE` for each edge of the report's graphs.
pub const CSV_ROWS: usize = 250_000;
pub const CSV_ROWS_PER_EDGE: usize = 5;
/// How many views of one part are listed with the documents of its product or version.
pub const VIEWS_SHARING_DOCUMENTS: usize = 32;
/// One profile.
pub const PROFILE_BYTES: usize = 1_000_000;
