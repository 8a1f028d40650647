//! Knows AP242 XML by its root element and that element's namespace.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::lexical::attribute_value;

pub struct Edition {
    pub namespace: String,
    /// Such as 'AP242 XML (Domain Model, edition 3)'. The number is the model's, which is not that of AP242.
    pub title: String,
}

/// What the start of a text shows.
pub enum Root {
    Ap242(Edition),
    /// The root is named as in AP242 XML, but has this other namespace, or an empty one.
    OtherNamespace(String),
    Other,
    /// The text ends before the root's start tag does.
    NotReached,
}

impl Edition {
    pub fn of_namespace(namespace: &str) -> Option<Self> {
        let namespace = namespace.trim();
        let address = namespace.strip_prefix("http://").or_else(|| namespace.strip_prefix("https://"))?;
        // The newest edition leaves out the hyphen before 'ed'.
        let mut segments =
            address.strip_prefix("standards.iso.org/iso/ts/10303/")?.split('/').map(|it| it.trim_start_matches('-'));
        let model = match segments.next()? {
            "3001" => "Business Object Model",
            "4442" => "Domain Model",
            _ => return None,
        };
        let number: u16 = segments.next()?.strip_prefix("ed-")?.parse().ok()?;
        Some(Self { namespace: namespace.to_owned(), title: format!("AP242 XML ({model}, edition {number})") })
    }
}

pub fn root(text: &str) -> Root {
    if !text.trim_start_matches(|character| character <= ' ' || character == '\u{feff}').starts_with('<') {
        return Root::Other;
    }
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => return root_of(&tag),
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) => return Root::NotReached,
            Ok(_) => {}
            Err(_) => return Root::Other,
        }
    }
}

fn root_of(tag: &BytesStart<'_>) -> Root {
    let declaration = match tag.name().0.split_once(':') {
        Some((prefix, "Uos")) => format!("xmlns:{prefix}"),
        None if tag.name().0 == "Uos" => "xmlns".to_owned(),
        _ => return Root::Other,
    };
    let found = tag.attributes().with_checks(false).flatten().find(|attribute| attribute.key.0 == declaration);
    let namespace = found.map(attribute_value).unwrap_or_default();
    match Edition::of_namespace(&namespace) {
        Some(edition) => Root::Ap242(edition),
        None => Root::OtherNamespace(namespace.into_owned()),
    }
}
