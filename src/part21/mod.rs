//! ISO 10303-21, editions 1 to 3: from text to an index of instances. It knows no schema.
//!
//! Each group of modules uses only the groups before it:
//! 1. Bytes to tokens: `scan`, `string`, `token`, `short`.
//! 2. Tokens to one record: `record`, `grammar`, `parameter`, `entity`.
//! 3. What is wrong with a record: `recovery`, `fixes`, `audit`, `spaces`.
//! 4. What is kept of a file: `form`, `keyword`, `large_names`, `names`, `index`, `sections`, `header`, `exchange`.
//! 5. The pass over a file: `reader`, `frame`, `statement`.
//!
//! The functions that run for every token or record are marked `#[inline(always)]`, here, in `text::simd` and in
//! `schema::check`. Measured together on 10 MB of geometry, the marks save 10% of the instructions natively, and
//! over 40% of the time in WebAssembly, which is built for size.

mod audit;
mod entity;
mod exchange;
mod fixes;
mod form;
mod frame;
mod grammar;
mod header;
mod index;
mod key_table;
mod keyword;
mod large_names;
mod names;
mod parameter;
mod reader;
mod record;
mod recovery;
mod scan;
mod sections;
mod short;
mod spaces;
mod statement;
mod string;
mod token;

pub use audit::{empty_parameter, merged_strings};
pub use exchange::{Exchange, External, LostRecord};
pub use form::{Form, FormId, Status};
pub use header::{Header, USUAL_LEVEL, schema_name};
pub use index::{Index, Key};
pub use key_table::KeyTable;
pub use reader::Reader;
pub use record::{Record, RecordMemory, Value};
pub use recovery::{CURLY_HELP, names_in};
pub use statement::Instance;
pub use string::{escaped, raw_runs};
pub use token::{Kind, Kinds, Token};
