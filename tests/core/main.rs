//! The crate through its public surface. One program, so that it is linked once.

mod archive_formats;
mod archives;
mod codes;
mod command_line;
mod comparisons;
mod damage;
mod decisions;
mod documents;
mod encodings;
mod express;
mod growth;
mod large_rules;
mod limits;
mod models;
mod never_accepted;
mod packages;
mod part21;
mod profiles;
mod properties;
mod released;
mod rules;
mod schemas;
mod structure;
mod support;
mod xml;
