//! A value in eight bytes: its kind, its offset, and one number.

use super::scan;
use crate::finding::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Reference,
    String,
    Real,
    Integer,
    Enumeration,
    Binary,
    /// `$`
    Unset,
    /// `*`
    Derived,
    /// An empty slot or `NaN`. The syntax layer has reported it; it reads as `$`.
    Blank,
    /// `@12`, declared in the REFERENCE section.
    ValueName,
    /// `#INCH` or `@PI`
    Constant,
    /// `<uri>`
    Resource,
    /// A string between curly quotes.
    CurlyString,
    List,
    /// `LABEL('x')`
    Typed,
}

/// A set of kinds.
#[derive(Clone, Copy, Default)]
pub struct Kinds(u16);

impl Kinds {
    pub const NAMES: Self = Self(0).with(Kind::Reference).with(Kind::ValueName);

    #[inline(always)]
    pub const fn with(self, kind: Kind) -> Self {
        Self(self.0 | 1 << kind as u16)
    }
}

const PAYLOAD_MAX: u64 = (1 << 28) - 1;

/// Beside its kind a token holds one number: a reference's name, the count of tokens inside a list
/// or typed value, or any other's length in bytes.
#[derive(Clone, Copy)]
pub struct Token {
    offset: u32,
    packed: u32,
}

impl Token {
    pub(super) fn new(kind: Kind, offset: usize, payload: u64) -> Self {
        Self::small(kind, offset, payload.min(PAYLOAD_MAX) as u32)
    }

    /// For a payload that is known to fit.
    #[inline(always)]
    pub(super) fn small(kind: Kind, offset: usize, payload: u32) -> Self {
        Self { offset: offset as u32, packed: payload << 4 | kind as u32 }
    }

    pub(super) fn kind(self) -> Kind {
        use Kind::*;
        // The arms must be in the order in which `Kind` declares them.
        match self.packed & 15 {
            0 => Reference,
            1 => String,
            2 => Real,
            3 => Integer,
            4 => Enumeration,
            5 => Binary,
            6 => Unset,
            7 => Derived,
            8 => Blank,
            9 => ValueName,
            10 => Constant,
            11 => Resource,
            12 => CurlyString,
            13 => List,
            _ => Typed,
        }
    }

    #[inline(always)]
    pub fn is(self, kind: Kind) -> bool {
        self.packed & 15 == kind as u32
    }

    #[inline(always)]
    pub fn is_among(self, Kinds(kinds): Kinds) -> bool {
        u32::from(kinds) >> (self.packed & 15) & 1 != 0
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        self.offset as usize
    }

    /// The instance name in a token of [`Kinds::NAMES`]. One that is too large for the payload is read again.
    #[inline(always)]
    pub fn name(self, text: &[u8]) -> Id {
        match self.payload() as u64 {
            PAYLOAD_MAX => Id(scan::name_at(text, self.offset())),
            name => Id(name),
        }
    }

    /// `#12` or `@12`, for a token of [`Kinds::NAMES`].
    pub fn shown_name(self, text: &[u8]) -> String {
        let sign = if self.is(Kind::ValueName) { '@' } else { '#' };
        format!("{sign}{}", self.name(text).0)
    }

    #[inline(always)]
    pub fn payload(self) -> usize {
        (self.packed >> 4) as usize
    }

    /// How many tokens the value has, this one included.
    #[inline(always)]
    pub fn span(self) -> usize {
        if self.packed & 15 >= Kind::List as u32 { 1 + self.payload() } else { 1 }
    }
}
