//! Entities that the file's schema does not have.

use super::fault::{FormFault, Strictness};
use crate::finding::{Grade, Wording, codes, say};
use crate::part21::{Form, Status};
use crate::schema::shape::entity_for;
use crate::schema::{Dictionary, builtin};
use crate::text::wording::{clipped, listed, nearest};

/// The built-in schemas that have the entity.
fn neighbours(keyword: &str) -> Vec<&'static builtin::Builtin> {
    builtin::having(builtin::long_name(keyword).unwrap_or(&keyword.to_lowercase()))
}

pub fn is_in_neighbour_only(dictionary: &Dictionary, keyword: &str) -> bool {
    entity_for(dictionary, keyword).is_none() && !neighbours(keyword).is_empty()
}

pub fn faults(dictionary: &Dictionary, form: &Form) -> Vec<FormFault> {
    let unchecked = |part, subject: &str, message: &str, help: &str| FormFault::Entities {
        code: &codes::SCHEMA_NOT_CHECKED,
        part,
        wording: say(message, help).subject(subject),
    };
    if form.status == Status::Foreign {
        let message =
            format!("A DATA section has a schema other than {}, so its instances were not checked.", dictionary.title);
        return vec![unchecked(0, "section", &message, "Check that section as a separate file.")];
    }
    let mut faults = Vec::new();
    for (part, keyword) in
        form.keywords.iter().enumerate().filter(|(_, keyword)| entity_for(dictionary, keyword).is_none())
    {
        let has_neighbour = !neighbours(keyword).is_empty();
        if keyword.starts_with('!') {
            let help = "The sender and the receiver must agree on the meaning of a keyword that starts with !.";
            faults.push(unchecked(
                part,
                "user-defined",
                "User-defined entities are not part of any schema, so they were not checked.",
                help,
            ));
        } else if !has_neighbour
            || !faults.iter().any(|fault| matches!(fault, FormFault::Unknown { has_neighbour: true, .. }))
        {
            faults.push(FormFault::Unknown { part, has_neighbour });
        }
    }
    faults
}

/// For one keyword, or for several, in sorted order, that neighbouring schemas have.
pub fn wording(dictionary: &Dictionary, keywords: &[&String], strictness: Strictness) -> Wording {
    let entities: Vec<String> =
        keywords.iter().map(|keyword| clipped(builtin::long_name(keyword).unwrap_or(keyword))).collect();
    message_and_help(dictionary, keywords, strictness).subject(entities.join("+"))
}

fn message_and_help(dictionary: &Dictionary, keywords: &[&String], strictness: Strictness) -> Wording {
    let title = &dictionary.title;
    let second = if strictness == Strictness::SecondSchema {
        " The other schema in FILE_SCHEMA, which was not checked, may allow this."
    } else {
        ""
    };
    let each: Vec<_> = keywords.iter().map(|keyword| neighbours(keyword)).collect();
    if each[0].is_empty() {
        let entities = dictionary.names[..dictionary.entities.len()].iter().map(String::as_str);
        let near = nearest(keywords[0], entities);
        let may_be_of_draft = near.is_none() && strictness != Strictness::Strict;
        let help = match near {
            _ if dictionary.named(&keywords[0].to_lowercase()).is_some() => {
                "This is the name of a type, so it can only be used for a value inside a record.".into()
            }
            Some(near) => format!("Did you mean {}?", near.to_uppercase()),
            None => "Check the name, and that FILE_SCHEMA names the schema that the file was written for.".into(),
        };
        return say(format!("{title} has no entity {}.", clipped(keywords[0])), format!("{help}{second}"))
            .grade(if may_be_of_draft { Grade::DRAFT_ENTITY } else { Grade::ENTITY });
    }
    // The editions of one schema are named once, by the first that fits.
    let mut having: Vec<_> =
        each[0].iter().filter(|one| each.iter().all(|others| others.iter().any(|other| other.id == one.id))).collect();
    having.dedup_by_key(|builtin| builtin.name);
    let titles: Vec<&str> = having.iter().rev().map(|builtin| builtin.title).collect();
    let others = match titles.len() {
        0 => "other STEP schemas have".to_owned(),
        1 => format!("{} has", titles[0]),
        _ => format!("{} have", listed(&titles, "and", 5)),
    };
    let advice = "Declare a schema that has them in FILE_SCHEMA, or leave them out. A strict program may ignore them or reject the file.";
    let wording = match keywords {
        [keyword] => say(
            format!("{title} has no entity {keyword}, but {others}."),
            format!("{}{second}", advice.replace("them", "it")),
        ),
        _ => say(
            format!(
                "{title} does not have {} entities that this file uses, but {others} them: {}.",
                keywords.len(),
                listed(keywords, "and", 3)
            ),
            match keywords.len() {
                ..=3 => format!("{advice}{second}"),
                _ => format!("{advice}{second} The full list: {}.", listed(keywords, "and", 60)),
            },
        ),
    };
    // steplens reads such an instance as the neighbouring schema defines it, and so do most importers.
    wording.grade(Grade::Harmless)
}
