//! Units of length and of angle: what they are called, and how large they are.

use std::f64::consts::PI;

use crate::part21::Key;
use crate::schema::{Attribute, Entity, Model, View};

/// A unit is defined by another only a few times over. This stops a cycle.
const MOST_CONVERSIONS: usize = 8;
/// Exporters round factors, such as 0.0175 for a degree. Units that differ in earnest differ by far more.
const FACTOR_TOLERANCE: f64 = 0.005;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Length,
    Angle,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub quantity: Quantity,
    /// In millimetres or radians.
    pub amount: f64,
}

pub struct KnownUnit {
    /// What the report calls it.
    pub name: &'static str,
    /// What files call it, in lower case and without a plural 's'.
    spellings: &'static [&'static str],
    pub size: Size,
}

const fn length(name: &'static str, spellings: &'static [&'static str], amount: f64) -> KnownUnit {
    KnownUnit { name, spellings, size: Size { quantity: Quantity::Length, amount } }
}

const fn angle(name: &'static str, spellings: &'static [&'static str], amount: f64) -> KnownUnit {
    KnownUnit { name, spellings, size: Size { quantity: Quantity::Angle, amount } }
}

pub const KNOWN_UNITS: &[KnownUnit] = &[
    length("nm", &["nanometre", "nanometer"], 1e-6),
    length("µm", &["um", "micron", "micrometre", "micrometer"], 1e-3),
    length("mm", &["millimetre", "millimeter"], 1.0),
    length("cm", &["centimetre", "centimeter"], 10.0),
    length("dm", &["decimetre", "decimeter"], 100.0),
    length("m", &["metre", "meter"], 1e3),
    length("km", &["kilometre", "kilometer"], 1e6),
    length("microinch", &["microinche"], 25.4e-6),
    length("mil", &["thou"], 0.0254),
    length("inch", &["in", "inche"], 25.4),
    length("foot", &["ft", "feet"], 304.8),
    length("yard", &["yd"], 914.4),
    length("mile", &[], 1_609_344.0),
    angle("degree", &["deg"], PI / 180.0),
    angle("radian", &["rad"], 1.0),
];

impl KnownUnit {
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().to_lowercase();
        let singular = name.strip_suffix('s').filter(|singular| singular.len() > 2).unwrap_or(&name);
        KNOWN_UNITS.iter().find(|unit| unit.name == singular || unit.spellings.contains(&singular))
    }

    pub fn agrees_with(&self, size: Size) -> bool {
        self.size.quantity == size.quantity && (size.amount / self.size.amount - 1.0).abs() <= FACTOR_TOLERANCE
    }
}

/// What a representation's context says about lengths.
#[derive(Clone)]
pub enum LengthUnit {
    Stated {
        name: String,
        millimetres: Option<f64>,
    },
    Missing,
    /// A fault that another layer reports hides it.
    Unreadable,
}

impl LengthUnit {
    pub fn of_context(model: &Model, context: Key) -> Self {
        if !model.shape(context).is_readable()
            || model.is_miscounted(context)
            || !model.is(context, Entity::representation_context)
        {
            return Self::Unreadable;
        }
        let Some(context) = model.view(context, Entity::global_unit_assigned_context) else { return Self::Missing };
        let mut answer = Self::Missing;
        for name in context.names(Attribute::units) {
            let Some(key) = model.kept(name).filter(|&key| model.shape(key).is_readable()) else {
                answer = Self::Unreadable;
                continue;
            };
            let Some(unit) = model.view(key, Entity::named_unit) else { continue };
            let size = size_of(model, &unit);
            let is_length = size.map_or(model.is(key, Entity::length_unit), |size| size.quantity == Quantity::Length);
            if is_length {
                match name_of(&unit, size) {
                    Some(name) => return Self::Stated { name, millimetres: size.map(|size| size.amount) },
                    None if model.is(key, Entity::si_unit) => answer = Self::Unreadable,
                    None => {}
                }
            }
        }
        answer
    }

    pub fn millimetres(&self) -> Option<f64> {
        match self {
            Self::Stated { millimetres, .. } => *millimetres,
            _ => None,
        }
    }
}

/// A name that we know counts first, then a size that we know.
fn name_of(unit: &View<'_>, size: Option<Size>) -> Option<String> {
    let written = unit.text(Attribute::name);
    let by_name = written.as_deref().and_then(KnownUnit::named);
    let known = by_name.or_else(|| KNOWN_UNITS.iter().find(|known| size.is_some_and(|size| known.agrees_with(size))));
    match (known, written, size) {
        (Some(known), ..) => Some(known.name.to_owned()),
        (None, Some(written), _) if !written.trim().is_empty() => Some(written.trim().to_lowercase()),
        (None, _, size) => size.map(|size| format!("{} mm", size.amount)),
    }
}

/// `None` if the unit is not one of length or angle, or its definition cannot be followed.
pub fn size_of(model: &Model, unit: &View<'_>) -> Option<Size> {
    let mut factor = 1.0;
    let mut key = unit.key;
    for _ in 0..MOST_CONVERSIONS {
        if let Some(si_unit) = model.view(key, Entity::si_unit) {
            let size = size_of_si_unit(&si_unit.if_well_counted()?)?;
            return Some(Size { amount: size.amount * factor, ..size });
        }
        let converted = model.view(key, Entity::conversion_based_unit)?;
        let measure = converted.follow(Attribute::conversion_factor, Entity::measure_with_unit)?;
        factor *= measure.number(Attribute::value_component)?;
        key = measure.target(Attribute::unit_component)?;
    }
    None
}

fn size_of_si_unit(unit: &View<'_>) -> Option<Size> {
    let (quantity, amount) = match unit.item(Attribute::name)?.as_str() {
        "METRE" => (Quantity::Length, 1000.0),
        "RADIAN" => (Quantity::Angle, 1.0),
        _ => return None,
    };
    let prefix = match unit.item(Attribute::prefix).as_deref() {
        None => 1.0,
        Some("MEGA") => 1e6,
        Some("KILO") => 1e3,
        Some("HECTO") => 1e2,
        Some("DECA") => 1e1,
        Some("DECI") => 1e-1,
        Some("CENTI") => 1e-2,
        Some("MILLI") => 1e-3,
        Some("MICRO") => 1e-6,
        Some("NANO") => 1e-9,
        Some("PICO") => 1e-12,
        Some(_) => return None,
    };
    Some(Size { quantity, amount: amount * prefix })
}
