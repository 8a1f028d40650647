//! Whether a set of entities can make an instance (ISO 10303-11, 9.2.5 and annex B).

use super::fault::FormFault;
use crate::express::ast::Subtypes;
use crate::finding::{Grade, Severity, Wording, codes, say};
use crate::part21::Form;
use crate::schema::shape::Shape;
use crate::schema::vocabulary::Attribute;
use crate::schema::{Dictionary, Layout, TypeId};
use crate::sorting::Order;
use crate::text::wording::listed;

pub fn faults(shape: &Shape, form: &Form) -> Vec<FormFault> {
    let Shape { dictionary, layout, .. } = shape;
    let mut leaves = layout.leaves(dictionary);
    // The most specific entity is taken to be the intended one, so that the finding points at one of the others.
    leaves.order_by_key(|&leaf| std::cmp::Reverse(dictionary.lineage(leaf).len()));
    let mut faults = Vec::new();
    let mut add = |code, Fault { entity, wording }| {
        let part = layout.written.iter().rposition(|written| *written == Some(entity)).unwrap_or(0);
        faults.push(FormFault::Entities { code, part, wording });
    };
    let is_abstract = |&leaf: &TypeId| dictionary.entity(leaf).is_abstract;
    for leaf in leaves.iter().copied().filter(is_abstract) {
        add(&codes::ABSTRACT_ENTITY, abstract_leaf(dictionary, leaf));
    }
    if form.is_complex
        && let Some(fault) = missing_supertypes(shape, form, &leaves)
    {
        let absent = layout.entities.iter().filter(|&&entity| !layout.written.contains(&Some(entity)));
        let mut absent_values = absent.flat_map(|&entity| &dictionary.entity(entity).attributes);
        let lacks_only_a_name = absent_values.all(|attribute| attribute.name == Attribute::name.as_str());
        let grade = if lacks_only_a_name { Grade::Harmless } else { Grade::INSTANCE };
        add(&codes::COMPLEX_INCOMPLETE, Fault { wording: fault.wording.grade(grade), ..fault });
    }
    // An abstract entity lacks its subtype, so it would also break any constraint that requires one.
    let constraint_fault = || if leaves.iter().all(is_abstract) { None } else { broken_constraint(shape, &leaves) };
    let illegal = repeated_entity(shape).or_else(|| unrelated_entity(dictionary, &leaves)).or_else(constraint_fault);
    if let Some(fault) = illegal {
        add(&codes::COMPLEX_COMBINATION, fault);
    }
    faults
}

struct Fault {
    /// The entity that the finding points at.
    entity: TypeId,
    wording: Wording,
}

impl Fault {
    fn new(dictionary: &Dictionary, entity: TypeId, message: String, help: String) -> Self {
        Self { entity, wording: say(message, help).subject(dictionary.keyword(entity)) }
    }
}

fn keywords(dictionary: &Dictionary, entities: impl Iterator<Item = TypeId>) -> Vec<String> {
    entities.map(|entity| dictionary.keyword(entity)).collect()
}

fn abstract_leaf(dictionary: &Dictionary, leaf: TypeId) -> Fault {
    let title = &dictionary.title;
    let all = (0..dictionary.entities.len() as u32).map(TypeId);
    let subtypes = keywords(dictionary, all.filter(|&other| dictionary.entity(other).supertypes.contains(&leaf)));
    let help = match subtypes.as_slice() {
        [] => format!("{title} has no subtype of it, so it cannot be used."),
        _ => format!("Write one of its subtypes: {}.", listed(&subtypes, "or", 4)),
    };
    let message = format!("{} is abstract in {title}, so it cannot be used alone.", dictionary.keyword(leaf));
    Fault::new(dictionary, leaf, message, help)
}

fn missing_supertypes(shape: &Shape, form: &Form, leaves: &[TypeId]) -> Option<Fault> {
    let Shape { dictionary, layout, .. } = shape;
    let missing: Vec<TypeId> =
        layout.entities.iter().copied().filter(|&entity| !layout.written.contains(&Some(entity))).collect();
    if missing.is_empty() {
        return None;
    }
    let missing = listed(&keywords(dictionary, missing.into_iter()), "and", 8);
    let message = format!("A complex instance of {} does not list {missing}.", shape.title(form));
    let help = format!("Add {missing}. A complex instance lists every supertype, even one that has no attributes.");
    let mut names = keywords(dictionary, leaves.iter().copied());
    names.sort();
    Some(Fault { entity: leaves[0], wording: say(message, help).subject(names.join("+")) })
}

fn repeated_entity(Shape { dictionary, layout, .. }: &Shape) -> Option<Fault> {
    let is_repeated = |part: &usize| layout.written[part + 1..].contains(&layout.written[*part]);
    let entity = layout.written[(0..layout.written.len()).find(is_repeated)?]?;
    let message = format!("A complex instance lists {} twice.", dictionary.keyword(entity));
    Some(Fault::new(dictionary, entity, message, "List each entity once.".into()))
}

fn broken_constraint(Shape { dictionary, layout, .. }: &Shape, leaves: &[TypeId]) -> Option<Fault> {
    layout.entities.iter().find_map(|&supertype| {
        let constraints = &dictionary.entity(supertype).constraints;
        let Violation { entity, message, operator } =
            constraints.iter().find_map(|constraint| broken(constraint, dictionary, layout))?;
        let supertype = dictionary.keyword(supertype);
        if let (&[leaf], "ONEOF") = (leaves, operator) {
            // Some published schemas do this, such as AP232 with make_from_usage_option_with_reference_designator.
            let help = format!(
                "{} declares {} as a subtype of both, but its ONEOF in {supertype} forbids that. \
                 This is a fault of the schema, not of the file.",
                dictionary.title,
                dictionary.keyword(leaf)
            );
            let wording = say(message, help).subject(dictionary.keyword(leaf)).severity(Severity::Warning);
            return Some(Fault { entity: leaf, wording });
        }
        let help = format!("{} requires this with {operator} among the subtypes of {supertype}.", dictionary.title);
        Some(Fault::new(dictionary, entity, message, help))
    })
}

/// A leaf that no chain of shared supertypes joins to the first.
fn unrelated_entity(dictionary: &Dictionary, leaves: &[TypeId]) -> Option<Fault> {
    let mut joined = dictionary.lineage(leaves[0]).to_vec();
    let mut apart = leaves[1..].to_vec();
    while let Some(next) =
        apart.iter().position(|&leaf| dictionary.lineage(leaf).iter().any(|entity| joined.contains(entity)))
    {
        joined.extend(dictionary.lineage(apart.remove(next)));
    }
    let unrelated = *apart.first()?;
    let pair = keywords(dictionary, [unrelated, leaves[0]].into_iter()).join(" and ");
    let message = format!("A complex instance combines the unrelated entities {pair}.");
    let help = format!("Remove one. They share no supertype in {}, so no instance can be both.", dictionary.title);
    Some(Fault::new(dictionary, unrelated, message, help))
}

fn mentioned(subtypes: &Subtypes<TypeId>) -> Vec<TypeId> {
    match subtypes {
        Subtypes::Entity(entity) => vec![*entity],
        Subtypes::OneOf(all) | Subtypes::And(all) | Subtypes::AndOr(all) | Subtypes::TotalOver(all) => {
            all.iter().flat_map(mentioned).collect()
        }
    }
}

/// How an instance breaks a constraint on subtypes.
struct Violation {
    entity: TypeId,
    message: String,
    operator: &'static str,
}

fn broken(subtypes: &Subtypes<TypeId>, dictionary: &Dictionary, layout: &Layout) -> Option<Violation> {
    let present = |operand: &Subtypes<TypeId>| {
        mentioned(operand).into_iter().filter(|&entity| layout.is_a(entity)).collect::<Vec<_>>()
    };
    let names = |operand| {
        listed(&mentioned(operand).iter().map(|&entity| dictionary.keyword(entity)).collect::<Vec<_>>(), "or", 4)
    };
    let nested =
        |operands: &[Subtypes<TypeId>]| operands.iter().find_map(|operand| broken(operand, dictionary, layout));
    let all = present(subtypes);
    match subtypes {
        Subtypes::Entity(_) => None,
        Subtypes::AndOr(operands) => nested(operands),
        Subtypes::TotalOver(_) => all.is_empty().then(|| Violation {
            entity: layout.entities[0],
            message: format!("The instance must also be {}.", names(subtypes)),
            operator: "TOTAL_OVER",
        }),
        Subtypes::And(operands) => match operands.iter().find(|operand| present(operand).is_empty()) {
            Some(absent) => all.first().map(|&entity| Violation {
                entity,
                message: format!("An instance of {} must also be {}.", dictionary.keyword(entity), names(absent)),
                operator: "AND",
            }),
            None => nested(operands),
        },
        // An entity may appear in several operands. It is enough that one operand covers all the entities that are present.
        Subtypes::OneOf(operands) => {
            let is_whole = |operand: &&Subtypes<TypeId>| all.iter().all(|entity| mentioned(operand).contains(entity));
            let mut outcomes = operands.iter().filter(is_whole).map(|operand| broken(operand, dictionary, layout));
            match outcomes.next() {
                _ if all.is_empty() => None,
                Some(first) => first.filter(|_| outcomes.all(|outcome| outcome.is_some())),
                None => {
                    let beside_first = operands.iter().map(present).find(|some| !some.is_empty())?;
                    let other = *all.iter().find(|entity| !beside_first.contains(entity))?;
                    let pair = format!("{} and {}", dictionary.keyword(all[0]), dictionary.keyword(other));
                    Some(Violation {
                        entity: other,
                        message: format!("An instance cannot be both {pair}."),
                        operator: "ONEOF",
                    })
                }
            }
        }
    }
}
