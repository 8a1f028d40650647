//! Whether a set of entities can make an instance (ISO 10303-11, 9.2.5 and annex B).

use super::FormFault;
use crate::express::ast::Subtypes;
use crate::finding::{codes, say};
use crate::part21::Form;
use crate::schema::shape::Shape;
use crate::schema::{Dictionary, Layout, TypeId};
use crate::text::wording::listed;

#[inline(never)]
pub fn faults(shape: &Shape, form: &Form) -> Vec<FormFault> {
    let (dictionary, layout) = (&*shape.dictionary, &shape.layout);
    let (title, mut leaves) = (&dictionary.title, layout.leaves(dictionary));
    // The most specific is taken as what was meant, so that a stray one is blamed.
    leaves.sort_by_key(|&leaf| std::cmp::Reverse(dictionary.lineage(leaf).len()));
    let part_of = |entity: TypeId| layout.written.iter().rposition(|written| *written == Some(entity));
    let fault = |code, entity, message: String, help: String| FormFault::Entities {
        code,
        part: part_of(entity).unwrap_or(0),
        wording: say(message, help),
    };
    let keywords = |entities: &[TypeId]| entities.iter().map(|&entity| dictionary.keyword(entity)).collect::<Vec<_>>();
    let mut faults = Vec::new();

    for &leaf in leaves.iter().filter(|&&leaf| dictionary.entity(leaf).is_abstract) {
        let all = (0..dictionary.entities.len() as u32).map(TypeId);
        let subtypes: Vec<TypeId> = all.filter(|&other| dictionary.entity(other).supertypes.contains(&leaf)).collect();
        let help = match subtypes.as_slice() {
            [] => format!("{title} has no subtype of it, so it cannot be used."),
            _ => format!("Write a subtype of it: {}.", listed(&keywords(&subtypes), "or", 4)),
        };
        faults.push(fault(
            &codes::ABSTRACT_ENTITY,
            leaf,
            format!("{} is abstract in {title}.", dictionary.keyword(leaf)),
            help,
        ));
    }
    if !form.is_complex {
        return faults;
    }

    let absent: Vec<TypeId> = layout.entities.iter().copied().filter(|&entity| part_of(entity).is_none()).collect();
    if !absent.is_empty() {
        let absent = listed(&keywords(&absent), "and", 8);
        let message = format!("A complex instance of {} lacks {absent}.", shape.title(form));
        let help = format!("Add {absent}. A complex instance lists every supertype, even one with no attributes.");
        faults.push(fault(&codes::COMPLEX_INCOMPLETE, leaves[0], message, help));
    }
    let mut written = layout.written.iter().enumerate();
    let repeated = written.find_map(|(part, entity)| entity.filter(|&entity| part_of(entity) != Some(part)));
    let illegal = if let Some(entity) = repeated {
        Some((
            entity,
            format!("A complex instance lists {} twice.", dictionary.keyword(entity)),
            "List each entity once.".into(),
        ))
    } else if let Some(stranger) = unrelated(dictionary, &leaves) {
        let pair = keywords(&[stranger, leaves[0]]).join(" and ");
        let help = format!("Remove one. In {title} they share no supertype, so no instance can be both.");
        Some((stranger, format!("A complex instance joins the unrelated entities {pair}."), help))
    } else {
        layout.entities.iter().find_map(|&entity| {
            let (culprit, message, rule) =
                dictionary.entity(entity).constraints.iter().find_map(|it| broken(it, dictionary, layout))?;
            let help = format!("{title} demands it with {rule} among the subtypes of {}.", dictionary.keyword(entity));
            Some((culprit, message, help))
        })
    };
    faults.extend(illegal.map(|(entity, message, help)| fault(&codes::COMPLEX_COMBINATION, entity, message, help)));
    faults
}

/// A leaf that no chain of shared supertypes joins to the first.
fn unrelated(dictionary: &Dictionary, leaves: &[TypeId]) -> Option<TypeId> {
    let (mut joined, mut apart) = (dictionary.lineage(leaves[0]).to_vec(), leaves[1..].to_vec());
    while let Some(next) =
        apart.iter().position(|&leaf| dictionary.lineage(leaf).iter().any(|entity| joined.contains(entity)))
    {
        joined.extend(dictionary.lineage(apart.remove(next)));
    }
    apart.first().copied()
}

fn mentioned(subtypes: &Subtypes<TypeId>) -> Vec<TypeId> {
    match subtypes {
        Subtypes::Entity(entity) => vec![*entity],
        Subtypes::OneOf(all) | Subtypes::And(all) | Subtypes::AndOr(all) | Subtypes::TotalOver(all) => {
            all.iter().flat_map(mentioned).collect()
        }
    }
}

/// The entity at fault, a message, and the operator that it breaks.
fn broken(
    subtypes: &Subtypes<TypeId>,
    dictionary: &Dictionary,
    layout: &Layout,
) -> Option<(TypeId, String, &'static str)> {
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
        Subtypes::TotalOver(_) => all.is_empty().then(|| {
            (layout.entities[0], format!("A complex instance must also be {}.", names(subtypes)), "TOTAL_OVER")
        }),
        Subtypes::And(operands) => match operands.iter().find(|operand| present(operand).is_empty()) {
            Some(absent) => all.first().map(|&entity| {
                (entity, format!("{} needs {} beside it.", dictionary.keyword(entity), names(absent)), "AND")
            }),
            None => nested(operands),
        },
        // An entity may stand in several operands, so one that accounts for all present is enough.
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
                    Some((other, format!("A complex instance cannot be both {pair}."), "ONEOF"))
                }
            }
        }
    }
}
