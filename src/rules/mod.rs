//! Evaluates the rules of a schema file: WHERE, UNIQUE, INVERSE and global rules. Only FALSE is a fault.
//!
//! `compile` turns a schema into a `Program`, once, and `optimize` makes that faster. `eval` runs its expressions on a
//! file. `check` decides what to run for each rule, and `report` turns the failures into findings.

// The hash of a value does not depend on the index that an aggregate may keep.
#![expect(clippy::mutable_key_type)]

mod builtin;
mod check;
mod class;
mod compile;
mod eval;
mod optimize;
mod program;
mod published;
mod report;
mod tree;
mod type_values;
mod value;

pub use check::check;
pub use program::Program;
