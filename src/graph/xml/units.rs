//! The length units of a file. Each coordinate space may have one, and the exchange context gives a default.

use crate::graph::part21::units::{KnownUnit, Quantity};
use crate::xml::{Element, Tree};

#[derive(Clone)]
pub struct LengthUnit {
    /// As the report has it, such as 'mm'.
    pub name: String,
    pub millimetres: Option<f64>,
}

pub struct Units {
    pub default: Option<LengthUnit>,
    /// Of all length units in use, sorted.
    pub names: Vec<String>,
}

impl Units {
    pub fn read(tree: &Tree) -> Self {
        let default = tree.top_level("ExchangeContext").find_map(|it| LengthUnit::of(it.follow("DefaultUnit")?));
        // The first edition has a coordinate space as an element of its own.
        let spaces = tree.top_level("GeometricCoordinateSpace").chain(tree.top_level("RepresentationContext"));
        let mut names: Vec<String> =
            spaces.filter_map(LengthUnit::of_space).chain(default.clone()).map(|unit| unit.name).collect();
        names.sort_unstable();
        names.dedup();
        Self { default, names }
    }
}

impl LengthUnit {
    pub fn of_space(space: Element<'_>) -> Option<Self> {
        space.members("Units").filter_map(Element::resolved).find_map(Self::of)
    }

    fn of(unit: Element<'_>) -> Option<Self> {
        let name = written_name(unit)?;
        if let Some(known) = KnownUnit::named(&name) {
            let is_length = known.size.quantity == Quantity::Length;
            return is_length.then(|| Self { name: known.name.to_owned(), millimetres: Some(known.size.amount) });
        }
        let is_length = unit.child("Quantity")?.class()?.to_lowercase().contains("length");
        is_length.then_some(Self { name, millimetres: None })
    }
}

/// With its prefix and in lower case, such as 'millimetre'.
pub fn written_name(unit: Element<'_>) -> Option<String> {
    let prefix = unit.child("Prefix").and_then(Element::class).unwrap_or_default();
    Some(format!("{prefix}{}", unit.child("Name")?.class()?).to_lowercase())
}
