//! The dictionaries that ship with steplens. Each is linked when it is first needed.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::dictionary::Dictionary;
use super::notation::{declared_name, is_entity_line};
use crate::sorting::Order;

pub struct Builtin {
    /// The name of its file in `dictionaries/`.
    pub id: &'static str,
    pub name: &'static str,
    pub title: &'static str,
    /// The dictionary whose lines its own replace, add to or remove.
    pub base: Option<&'static Builtin>,
    text: &'static str,
    linked: OnceLock<Arc<Dictionary>>,
}

macro_rules! builtin {
    ($($constant:ident $id:literal $title:literal $name:expr, $base:expr;)*) => {
        $(pub static $constant: Builtin = Builtin {
            id: $id,
            name: $name,
            title: $title,
            base: $base,
            text: include_str!(concat!("dictionaries/", $id, ".txt")),
            linked: OnceLock::new(),
        };)*
    };
}

const AP242: &str = "ap242_managed_model_based_3d_engineering_mim_lf";

builtin! {
    HEADER "header" "ISO 10303-21" "header_section_schema", None;
    PDM "pdm" "PDM Schema 1.2" "pdm_schema", None;
    AP203 "ap203e1" "AP203" "config_control_design", None;
    AP232 "ap232" "AP232" "technical_data_packaging", Some(&PDM);
    AP214 "ap214e3" "AP214" "automotive_design", None;
    AP203_E2 "ap203e2" "AP203 edition 2"
        "ap203_configuration_controlled_3d_design_of_mechanical_parts_and_assemblies_mim_lf", None;
    AP242_E1 "ap242e1" "AP242 edition 1" AP242, Some(&AP203_E2);
    AP242_E2 "ap242e2" "AP242 edition 2" AP242, Some(&AP242_E1);
    AP242_E3 "ap242e3" "AP242 edition 3" AP242, Some(&AP242_E2);
    AP242_E4 "ap242e4" "AP242 edition 4" AP242, Some(&AP242_E3);
}

/// Bases come before what builds on them.
pub static ALL: [&Builtin; 9] = [&PDM, &AP203, &AP232, &AP214, &AP203_E2, &AP242_E1, &AP242_E2, &AP242_E3, &AP242_E4];

impl Builtin {
    fn own_lines(&self) -> impl Iterator<Item = &'static str> {
        self.text.lines().filter(|line| !line.starts_with('#'))
    }

    /// In the order of their names.
    fn lines(&self) -> Vec<&'static str> {
        let mut lines: Vec<&str> = self.own_lines().collect();
        if let Some(base) = self.base {
            let name = |line: &&'static str| declared_name(line.strip_prefix('-').unwrap_or(line));
            let mut named: Vec<_> = lines.iter().chain(&base.lines()).map(|line| (name(line), *line)).collect();
            // The sort is stable, so a line of this dictionary comes before the line of the base that it replaces.
            named.order_by_key(|&(name, _)| name);
            named.dedup_by_key(|&mut (name, _)| name);
            lines = named.into_iter().map(|(_, line)| line).filter(|line| !line.starts_with('-')).collect();
        }
        lines
    }

    pub fn dictionary(&self) -> &Arc<Dictionary> {
        self.linked.get_or_init(|| {
            let lines = self.lines();
            Arc::new(
                Dictionary::link(self.name, self.title, &lines)
                    .unwrap_or_else(|fault| panic!("{}: {}", self.id, fault.message)),
            )
        })
    }
}

/// The entity that a registered short name, in upper case, stands for.
pub fn long_name(short: &str) -> Option<&'static str> {
    static LONG_NAMES: OnceLock<HashMap<&str, &str>> = OnceLock::new();
    let entry = |line: &'static str| Some((line.rsplit_once(" =")?.1, declared_name(line)));
    LONG_NAMES
        .get_or_init(|| ALL.iter().flat_map(|builtin| builtin.own_lines()).filter_map(entry).collect())
        .get(short)
        .copied()
}

/// The built-in schemas that have an entity.
pub fn having(entity: &str) -> Vec<&'static Builtin> {
    static HAVING: OnceLock<HashMap<&str, Vec<&Builtin>>> = OnceLock::new();
    let index = || {
        let mut having: HashMap<_, Vec<_>> = HashMap::default();
        for builtin in ALL {
            let entities = builtin.lines().into_iter().filter(|line| is_entity_line(line));
            entities.for_each(|line| having.entry(declared_name(line)).or_default().push(builtin));
        }
        having
    };
    HAVING.get_or_init(index).get(entity).cloned().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_dictionary_links_with_the_entities_of_its_long_form() {
        let counts = [&PDM, &AP203, &AP203_E2, &AP214, &AP242_E1].map(|builtin| builtin.dictionary().entities.len());
        assert_eq!(counts, [210, 254, 1006, 915, 1726]);
        for builtin in ALL {
            assert!(builtin.dictionary().entity_named("product").is_some(), "{}", builtin.id);
        }
    }
}
