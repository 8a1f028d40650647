//! Dictionaries, instances seen by entity and attribute name, and the check of one against the other.

mod accepted;
mod back_references;
mod budget;
pub mod builtin;
mod check;
mod choose;
mod dictionary;
pub mod facts;
mod layout;
mod link;
mod model;
pub mod notation;
mod shape;
pub mod significance;
mod stored;
mod view;
mod vocabulary;

pub use budget::Budget;
pub use check::read;
pub use choose::{Choice, Offer, builtin_title};
pub use dictionary::{AttributeId, Dictionary, Type, TypeId};
pub use layout::{Layout, Slot};
pub use model::Model;
pub use shape::Shape;
pub use stored::StoredRecords;
pub use view::View;
pub use vocabulary::{Attribute, Entity};
