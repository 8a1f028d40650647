//! An address at which a file is looked for, and the paths that it may mean.

use std::net::Ipv4Addr;

use percent_encoding::percent_decode_str;

use crate::graph::address::{after_prefix, is_physical_mechanism, url_after_scheme};
use crate::text::is_word;
use crate::text::path::composed;

/// A folder's name may have a dot too, as `rev.b` has. So a first segment is a host only with one of these endings.
const DOMAIN_ENDINGS: &[&str] = &[
    "com", "org", "net", "edu", "gov", "mil", "int", "biz", "info", "aero", "io", "eu", "example", "local", "lan",
    "corp", "intra", "intern", "internal", "at", "au", "be", "br", "ca", "ch", "cn", "cz", "de", "dk", "es", "fi",
    "fr", "hu", "in", "it", "jp", "kr", "mx", "nl", "no", "pl", "pt", "ru", "se", "tr", "tw", "uk", "us",
];

pub struct Address {
    pub written: String,
    pub kind: Kind,
    /// If it matches no file of the delivery, the file is not missing: it is kept somewhere else.
    pub is_outside: bool,
    /// It may have a query or a fragment, which are not part of a file's name.
    is_url: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It says where the file is in the delivery.
    Relative,
    /// A path on the sender's disk or network.
    Absolute,
    Web,
}

impl Address {
    /// `mechanism` is the one that its location states, such as 'URL' or 'ISBN'.
    pub fn new(written: String, mechanism: Option<&str>) -> Self {
        let is_stated_url = mechanism.is_some_and(|it| ["URL", "FTP"].iter().any(|url| is_word(it, url)));
        let text = written.trim();
        let file_path = after_prefix(text, "file:");
        let has_scheme = url_after_scheme(text).is_some() || after_prefix(text, "urn:").is_some();
        let kind = if file_path.is_none() && (has_scheme || is_stated_url && starts_with_host(text)) {
            Kind::Web
        } else if is_absolute(file_path.unwrap_or(text)) {
            Kind::Absolute
        } else {
            Kind::Relative
        };
        let is_url = is_stated_url || has_scheme || file_path.is_some();
        Self { is_outside: kind == Kind::Web || is_physical_mechanism(mechanism), is_url, kind, written }
    }

    /// For an entry of a REFERENCE section, which is always a URI.
    pub fn from_uri(uri: &str) -> Self {
        Self { is_url: true, ..Self::new(uri.to_owned(), None) }
    }

    /// The paths that it may mean, the likeliest first, with '/' and in NFC. Exporters do not always say that an
    /// address is a URL, and do not always escape one. So it is tried both ways.
    pub fn paths(&self) -> Vec<String> {
        let text = self.written.trim();
        let text = after_prefix(text, "file:").unwrap_or(text);
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
        let spellings = if self.is_url {
            [decoded(text.split(['?', '#']).next().unwrap_or(text)), text.into()]
        } else {
            [text.into(), decoded(text)]
        };
        let mut paths: Vec<String> = spellings.iter().map(|path| composed(&path.replace('\\', "/"))).collect();
        paths.dedup();
        paths
    }
}

/// It starts at a root, a drive, a home folder or an environment variable.
fn is_absolute(path: &str) -> bool {
    let Some((first, _)) = path.split_once(['/', '\\']) else { return false };
    let is_variable = first.starts_with('$') || first.starts_with('%') && first.ends_with('%');
    first.is_empty() || first.contains(':') || first.starts_with('~') || is_variable
}

fn starts_with_host(address: &str) -> bool {
    let address = address.to_ascii_lowercase();
    let Some((first, _)) = address.trim_start_matches("//").split_once('/') else { return false };
    let host = first.split(':').next().unwrap_or(first);
    host.starts_with("www.")
        || host.starts_with("ftp.")
        || host.parse::<Ipv4Addr>().is_ok()
        || host.rsplit_once('.').is_some_and(|(name, ending)| !name.is_empty() && DOMAIN_ENDINGS.contains(&ending))
}
