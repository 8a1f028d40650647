//! Text that belongs to no file format: positions in it, paths, the wording of messages, and byte scanning.

pub mod excerpt;
pub mod number;
pub mod path;
pub mod position;
pub mod simd;
pub mod wording;
