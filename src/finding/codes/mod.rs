//! The codes of every layer but the guide's, whose rules carry their own.

/// Each entry is a constant, the code's name, its layer, its usual severity and an explanation for the manual.
macro_rules! codes {
    ($($constant:ident $name:literal $layer:ident $severity:ident $explanation:literal)*) => {
        use crate::finding::{Code, Layer, Severity};

        $(pub const $constant: Code = Code {
            name: $name,
            layer: Layer::$layer,
            severity: Severity::$severity,
            explanation: $explanation,
        };)*
        #[cfg(test)]
        pub(super) const ALL: &[Code] = &[$($constant),*];
    };
}

mod package;
mod rules;
mod schema;
mod syntax;

pub use package::*;
pub use rules::*;
pub use schema::*;
pub use syntax::*;

#[cfg(test)]
pub fn all() -> impl Iterator<Item = &'static super::Code> {
    [syntax::ALL, schema::ALL, rules::ALL, package::ALL].into_iter().flatten()
}
