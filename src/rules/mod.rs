//! Evaluates the rules of a schema file: WHERE, UNIQUE, INVERSE and global rules. Only FALSE is a fault.
//!
//! `compile` turns a schema into a `Program`, once. `eval` runs its expressions on a file. `check` decides what to
//! run for each rule, and `report` turns the failures into findings.

mod builtin;
mod check;
mod class;
mod compile;
mod eval;

mod program;
mod published;
mod report;
mod tree;
mod type_values;
mod value;

pub use check::check;
pub use program::Program;
