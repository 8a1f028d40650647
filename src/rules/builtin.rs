//! The names of the built-in functions and procedures (ISO 10303-11, clauses 15 and 16).

#[derive(Clone, Copy)]
pub enum Builtin {
    /// Computed by libm, so that every platform gives the same bits.
    Math(fn(f64) -> f64),
    Abs,
    Atan,
    Exists,
    Format,
    HiBound,
    HiIndex,
    Length,
    LoBound,
    LoIndex,
    Nvl,
    Odd,
    RolesOf,
    SizeOf,
    TypeOf,
    UsedIn,
    Value,
    ValueIn,
    ValueUnique,
    /// The procedure INSERT, as a function that returns the changed list.
    Insert,
    /// The procedure REMOVE, likewise.
    Remove,
    /// Not part of EXPRESS: whether a value fits its bounds and a width. The third argument says if the width is fixed.
    FitsSize,
}

impl Builtin {
    pub fn function_named(name: &str) -> Option<Self> {
        use Builtin::*;
        Some(match name {
            "acos" => Math(libm::acos),
            "asin" => Math(libm::asin),
            "cos" => Math(libm::cos),
            "exp" => Math(libm::exp),
            "log" => Math(libm::log),
            "log2" => Math(libm::log2),
            "log10" => Math(libm::log10),
            "sin" => Math(libm::sin),
            "sqrt" => Math(libm::sqrt),
            "tan" => Math(libm::tan),
            "abs" => Abs,
            "atan" => Atan,
            "blength" | "length" => Length,
            "exists" => Exists,
            "format" => Format,
            "hibound" => HiBound,
            "hiindex" => HiIndex,
            "lobound" => LoBound,
            "loindex" => LoIndex,
            "nvl" => Nvl,
            "odd" => Odd,
            "rolesof" => RolesOf,
            "sizeof" => SizeOf,
            "typeof" => TypeOf,
            "usedin" => UsedIn,
            "value" => Value,
            "value_in" => ValueIn,
            "value_unique" => ValueUnique,
            _ => return None,
        })
    }

    pub fn parameter_count(self) -> usize {
        use Builtin::*;
        match self {
            Insert | FitsSize => 3,
            Atan | Format | Nvl | UsedIn | ValueIn | Remove => 2,
            _ => 1,
        }
    }
}
