//! Entry points for the project's own generator and fuzz targets.

use std::collections::BTreeMap;

use crate::finding::Findings;
use crate::part21::{Reader, Record};
use crate::schema::builtin;
use crate::schema::facts;
use crate::schema::notation::declared_name;
use crate::text::Characters;
use crate::{express, graph, guide, input, xml};

type Lines = BTreeMap<String, String>;

/// Each built-in dictionary's name and text, made from the long form that `long_form` gives for
/// that name, and from the registered short names by entity in lower case.
pub fn dictionaries(
    long_form: impl Fn(&str) -> Vec<u8>,
    short_names: &BTreeMap<String, String>,
) -> Result<Vec<(&'static str, String)>, String> {
    let mut made: BTreeMap<&str, Lines> = BTreeMap::new();
    let mut texts = Vec::new();
    for builtin in builtin::ALL {
        let fault = |error: express::Error| format!("{}, byte {}: {}", builtin.id, error.offset, error.message);
        let schema = express::parse(&input::decode_schema(&long_form(builtin.id))).map_err(fault)?;
        let mut lines = Lines::new();
        for facts::Line { text: line, .. } in facts::lines(&schema).map_err(fault)? {
            let name = declared_name(&line).to_owned();
            let is_entity = schema.declarations.entities.iter().any(|entity| entity.name == name);
            let short =
                short_names.get(&name).filter(|_| is_entity).map_or(String::new(), |short| format!(" ={short}"));
            lines.insert(name, line + &short);
        }
        let base = builtin.base.map_or_else(Lines::new, |base| made[base.id].clone());
        let against = builtin.base.map_or(String::new(), |base| format!(", as changes to {}.txt", base.id));
        let mut text = format!("# {}{against}. Generated: see docs/schemas.md.\n", builtin.title);
        for removed in base.keys().filter(|name| !lines.contains_key(*name)) {
            text += &format!("-{removed}\n");
        }
        for (name, line) in &lines {
            if base.get(name) != Some(line) {
                text += &format!("{line}\n");
            }
        }
        texts.push((builtin.id, text));
        made.insert(builtin.id, lines);
    }
    Ok(texts)
}

/// Parses any bytes as Part 21 and decodes every value. It panics if a kept record does not parse again.
pub fn parse_part21(bytes: &[u8]) {
    let mut findings = Findings::default();
    let mut reader = Reader::new(bytes, Characters::BeyondAscii, &mut findings);
    while !reader.is_done() {
        if reader.next_statement().is_none() {
            continue;
        }
        for value in reader.record.values() {
            std::hint::black_box((value.string(), value.real(), value.reference(), value.shown(80)));
        }
    }
    let index = reader.finish().index;
    let mut record = Record::new(bytes);
    for key in index.keys() {
        assert_eq!(index.read(key, &mut record).is_some(), index.form(key).is_kept());
    }
}

/// Reads any bytes as AP242 XML, whatever their root, and reads every value and the graph. It panics if the index
/// is not a tree.
pub fn parse_xml(bytes: &[u8]) {
    let mut findings = Findings::default();
    let Ok((text, _)) = input::decode_xml(bytes.to_vec(), None, &mut findings) else { return };
    let tree = xml::read(text, &mut findings, &mut |_| {});
    for element in tree.elements() {
        std::hint::black_box((element.text(), element.attributes().count(), element.resolved().map(xml::Element::id)));
        assert!(tree.text[element.offset()..].starts_with('<'));
        assert!(element.children().all(|child| child.parent().is_some_and(|parent| parent.id() == element.id())));
    }
    let documents = graph::xml::Documents::read(&tree);
    guide::check_xml(&tree, &documents, &mut findings);
    findings.finish(tree.text.as_bytes(), &tree.lines);
}
