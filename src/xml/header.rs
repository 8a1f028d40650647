//! The `Header` element, in the form that the report has for Part 21's.

use super::{Edition, Element, Tree};
use crate::part21::Header;

pub fn header(tree: &Tree, edition: &Edition) -> Option<Header> {
    let header = tree.root()?.child("Header")?;
    let text = |name| header.child(name)?.text();
    let names = |name| {
        header.all(name).filter_map(|it| it.child("Name").unwrap_or(it).plain_text()).map(String::from).collect()
    };
    Some(Header {
        description: header.all("Documentation").filter_map(Element::plain_text).map(String::from).collect(),
        implementation_level: None,
        name: text("Name"),
        time_stamp: text("TimeStamp"),
        author: names("Author"),
        organization: names("Organization"),
        preprocessor_version: text("PreprocessorVersion"),
        originating_system: text("OriginatingSystem"),
        authorization: text("Authorization"),
        schemas: vec![edition.namespace.clone()],
        schemas_offset: 0,
        level_offset: 0,
    })
}
