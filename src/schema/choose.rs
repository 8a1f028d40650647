//! Picks the dictionary for a file from its FILE_SCHEMA.

use std::sync::Arc;

use super::builtin::{self, Builtin};
use super::dictionary::Dictionary;
use crate::finding::{Findings, Spot, codes, say};
use crate::part21::{Header, schema_name};
use crate::text::wording::{clipped, listed};

/// A schema that the user supplied.
#[derive(Clone)]
pub struct Offer {
    pub dictionary: Arc<Dictionary>,
    /// It is used for every file that names none of the supplied schemas.
    pub is_stand_in: bool,
}

pub struct Choice {
    pub dictionary: Arc<Dictionary>,
    /// The identifier in FILE_SCHEMA that it was chosen for.
    pub identifier: Option<String>,
    /// Which of the offers it is.
    pub offer: Option<usize>,
    /// The file names a draft, and this is the published schema.
    pub is_for_draft: bool,
    pub has_second_schema: bool,
}

/// The numbers after 10303 in an object identifier such as `{ 1 0 10303 214 3 1 1 }`.
#[derive(Default)]
struct ObjectIdentifier {
    part: i64,
    version: Option<i64>,
}

fn object_identifier(identifier: &str) -> Option<ObjectIdentifier> {
    let arcs = identifier.split_once('{')?.1.split(|character: char| !character.is_ascii_digit() && character != '-');
    let mut numbers = arcs.filter_map(|arc| arc.parse::<i64>().ok()).skip_while(|&arc| arc != 10303).skip(1);
    Some(ObjectIdentifier { part: numbers.next()?, version: numbers.next() })
}

/// The built-in dictionary for an identifier.
#[derive(Clone, Copy)]
struct Match {
    builtin: &'static Builtin,
    /// The identifier names a draft or variant of it.
    is_draft: bool,
}

fn builtin_for(identifier: &str) -> Option<Match> {
    let name = schema_name(identifier).to_lowercase().replace('-', "_");
    let stem = |name: &str| name.trim_end_matches("_lf").trim_end_matches("_mim").trim_end_matches("_aim").to_owned();
    let ObjectIdentifier { part, version } = object_identifier(identifier).unwrap_or_default();
    let ap242 = match (part, version) {
        (442, Some(2 | 3)) => &builtin::AP242_E2,
        (442, Some(4)) => &builtin::AP242_E3,
        (442, Some(5..=7)) => &builtin::AP242_E4,
        _ => &builtin::AP242_E1,
    };
    let published = builtin::ALL.into_iter().find(|builtin| stem(builtin.name) == stem(&name));
    let published = published.or(match (stem(&name).as_str(), part) {
        ("ap203", _) | ("", 203) => Some(&builtin::AP203),
        ("ap203e2" | "ap203_e2", _) | ("", 403) => Some(&builtin::AP203_E2),
        ("ap214", _) | ("", 214) => Some(&builtin::AP214),
        ("ap232", _) | ("", 232) => Some(&builtin::AP232),
        ("ap242", _) | ("", 442) => Some(ap242),
        _ => None,
    });
    if let Some(builtin) = published {
        if builtin.name == ap242.name {
            return Some(Match { builtin: ap242, is_draft: false });
        }
        return Some(Match { builtin, is_draft: part == 214 && version.is_some_and(|version| version < 1) });
    }
    let starts_with = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    let builtin = if starts_with(&["automotive_design", "ap214"]) || part == 214 {
        &builtin::AP214
    } else if starts_with(&["configuration_control_3d_design", "ap203_"]) || part == 403 {
        &builtin::AP203_E2
    } else if starts_with(&["config_control_design"]) || part == 203 {
        &builtin::AP203
    } else if starts_with(&["ap242_"]) || part == 442 {
        ap242
    } else if starts_with(&["pdm_schema"]) {
        &builtin::PDM
    } else {
        return None;
    };
    Some(Match { builtin, is_draft: true })
}

/// The title of the built-in schema that an identifier in FILE_SCHEMA names, such as 'AP242 edition 2'.
pub fn builtin_title(identifier: &str) -> Option<&'static str> {
    builtin_for(identifier).map(|found| found.builtin.title)
}

impl Offer {
    /// Whether a file with this identifier names the schema called `name`.
    pub fn is_named(name: &str, identifier: &str) -> bool {
        schema_name(identifier).eq_ignore_ascii_case(name)
            || builtin_for(identifier).is_some_and(|found| found.builtin.name == name)
    }
}

impl Choice {
    pub fn new(header: Option<&Header>, offers: &[Offer], findings: &mut Findings) -> Option<Self> {
        let declared = header.map_or(&[][..], |header| &header.schemas);
        let has_second_schema = declared.iter().filter(|identifier| !schema_name(identifier).is_empty()).count() > 1;
        let choice = |dictionary: &Arc<Dictionary>, identifier: Option<&String>, offer, is_for_draft| Self {
            dictionary: Arc::clone(dictionary),
            identifier: identifier.cloned(),
            offer,
            is_for_draft,
            has_second_schema,
        };
        let supplied = declared.iter().find_map(|identifier| {
            let builtin = builtin_for(identifier);
            // The editions of a schema share a name. The one whose size is nearest to that of the declared edition is used.
            let distance = |offer: &Offer| {
                builtin.map(|found| found.builtin.dictionary().entities.len().abs_diff(offer.dictionary.entities.len()))
            };
            let named =
                offers.iter().enumerate().filter(|(_, offer)| Offer::is_named(&offer.dictionary.name, identifier));
            let (number, offer) = named.min_by_key(|(_, offer)| distance(offer))?;
            let is_draft = builtin.is_some_and(|found| found.is_draft && found.builtin.name == offer.dictionary.name);
            Some(choice(&offer.dictionary, Some(identifier), Some(number), is_draft))
        });
        let stand_in = || {
            let number = offers.iter().position(|offer| offer.is_stand_in)?;
            Some(choice(&offers[number].dictionary, None, Some(number), false))
        };
        let built_in = || {
            let known = declared.iter().filter_map(|identifier| Some((identifier, builtin_for(identifier)?)));
            let (identifier, Match { builtin, is_draft }) = known.min_by_key(|(_, found)| found.is_draft)?;
            Some(choice(builtin.dictionary(), Some(identifier), None, is_draft))
        };
        let chosen = supplied.or_else(stand_in).or_else(built_in);
        explain(chosen.as_ref(), declared, header.map(|header| Spot::at(header.schemas_offset)), findings);
        chosen
    }
}

fn explain(choice: Option<&Choice>, declared: &[String], spot: Option<Spot>, findings: &mut Findings) {
    let names: Vec<String> =
        declared.iter().map(|identifier| clipped(&schema_name(identifier))).filter(|name| !name.is_empty()).collect();
    let named = if names.is_empty() { "no schema".to_owned() } else { listed(&names, "and", 3) };
    match choice {
        None => findings.add(&codes::SCHEMA_NOT_CHECKED, (), spot, || {
            let reason = if names.is_empty() { "The file names no schema".into() } else { format!("steplens has no built-in schema for {named}") };
            say(
                format!("{reason}, so the instances were not checked against a schema."),
                "Supply the schema file (an EXPRESS long form): drop the .exp file on the page, or use --schema FILE.exp.",
).subject(names.join("+"))
        }),
        Some(Choice { identifier: None, dictionary, .. }) => findings.add(&codes::SCHEMA_SUBSTITUTED, (), spot, || {
            say(
                format!("The file names {named}, but was checked against the supplied {}.", dictionary.title),
                "If you supply one schema file and no file names it, it is used for every file. Leave it out to use the built-in schemas.",
).subject("supplied")
        }),
        Some(Choice { is_for_draft: true, dictionary, .. }) => findings.add(&codes::SCHEMA_SUBSTITUTED, (), spot, || {
            say(
                format!("The file names a draft or variant of {0}, and was checked against the published {0}.", dictionary.title),
                "The two may differ, so schema errors are reported as warnings. If you can, export with the published schema.",
).subject("draft")
        }),
        Some(_) => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_match_in_any_spelling() {
        let ap242 = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";
        for (identifier, expected) in [
            (" automotive_design{1 0 10303 214 3 1 1}".to_owned(), Some(("ap214e3", false))),
            ("AUTOMOTIVE_DESIGN { 1 2 10303 214 0 1 1 1 }".into(), Some(("ap214e3", true))),
            ("AUTOMOTIVE_DESIGN_CC2 { 1 2 10303 214 -1 1 5 4 }".into(), Some(("ap214e3", true))),
            ("AP214IS".into(), Some(("ap214e3", true))),
            ("PDM_SCHEMA {1.2}".into(), Some(("pdm", false))),
            ("{iso standard 10303 part(232) version(1)}".into(), Some(("ap232", false))),
            (format!("{ap242}. {{1 0 10303 442 1 1 4 }}"), Some(("ap242e1", false))),
            (format!("{ap242} {{ 1 0 10303 442 3 1 4 }}"), Some(("ap242e2", false))),
            (format!("{ap242} {{ 1 0 10303 442 4 1 4 }}"), Some(("ap242e3", false))),
            (format!("{ap242} {{ 1 0 10303 442 7 1 4 }}"), Some(("ap242e4", false))),
            (format!("{ap242} {{ 1 0 10303 442 20130219 1 4 }}"), Some(("ap242e1", false))),
            ("IFC4".into(), None),
        ] {
            assert_eq!(
                builtin_for(&identifier).map(|found| (found.builtin.id, found.is_draft)),
                expected,
                "{identifier}"
            );
        }
    }
}
