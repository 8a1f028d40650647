//! Text that belongs to no file format: positions in it, the wording of messages, and byte scanning.

pub mod excerpt;
pub mod position;
pub mod simd;
pub mod wording;
