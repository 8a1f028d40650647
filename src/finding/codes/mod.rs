//! The codes of every layer but the guide's, whose rules carry their own.

/// Each entry is a constant, the code's name, its layer, its usual severity, its grades and an explanation for the manual.
macro_rules! codes {
    ($($constant:ident $name:literal $layer:ident $severity:ident [$($grade:ident)+] $explanation:literal)*) => {
        use crate::finding::{Code, Grade, Layer, Severity};

        $(pub const $constant: Code = Code {
            name: $name,
            layer: Layer::$layer,
            severity: Severity::$severity,
            grades: &[$(Grade::$grade),+],
            explanation: $explanation,
        };)*
        pub(super) const ALL: &[Code] = &[$($constant),*];
    };
}

mod package;
mod rules;
mod schema;
mod syntax;
mod xml;

pub use package::*;
pub use rules::*;
pub use schema::*;
pub use syntax::*;
pub use xml::*;

pub fn all() -> impl Iterator<Item = &'static super::Code> {
    [syntax::ALL, schema::ALL, xml::ALL, rules::ALL, package::ALL].into_iter().flatten()
}
