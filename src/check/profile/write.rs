//! Adds an entry to a profile's text, and keeps all that the user wrote there.

use toml::de::DeTable;

use super::Profile;
use super::read::decoded;
use crate::check::error::Error;

const EMPTY_PROFILE: &str = "format = 1\n";

pub struct NewEntry<'e> {
    pub code: &'e str,
    pub subject: &'e str,
    pub impact: &'e str,
    pub reason: &'e str,
}

impl NewEntry<'_> {
    /// `profile` is empty if there is none yet. The entry goes last, because the last one that fits counts.
    pub fn add_to(&self, path: &str, profile: &[u8]) -> Result<String, Error> {
        let mut text = if profile.is_empty() { EMPTY_PROFILE.to_owned() } else { decoded(profile) };
        let fields = [("code", self.code), ("subject", self.subject), ("impact", self.impact), ("reason", self.reason)]
            .map(|(key, value)| format!("{key} = {}", toml_string(value)));
        match end_of_inline_entries(&text) {
            Some(InlineEnd { offset, separator }) => {
                text.insert_str(offset, &format!("{separator}{{ {} }}", fields.join(", ")));
            }
            None => text = format!("{}\n\n[[finding]]\n{}\n", text.trim_end(), fields.join("\n")),
        }
        Profile::parse(path, text.as_bytes())?;
        Ok(text)
    }
}

struct InlineEnd {
    offset: usize,
    separator: &'static str,
}

/// TOML does not allow `[[finding]]` after `finding = [...]`, so the entry must then go into that list.
fn end_of_inline_entries(text: &str) -> Option<InlineEnd> {
    let root = DeTable::parse(text).ok()?;
    let entries = root.get_ref().get("finding").filter(|entries| !text[entries.span()].starts_with("[["))?;
    Some(match entries.get_ref().as_array()?.last() {
        Some(last) => InlineEnd { offset: last.span().end, separator: ", " },
        None => InlineEnd { offset: entries.span().start + 1, separator: "" },
    })
}

fn toml_string(text: &str) -> String {
    let escaped = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        // The reader takes a plain replacement character as a sign of a wrong encoding.
        _ if character.is_control() || character == char::REPLACEMENT_CHARACTER => {
            format!("\\u{:04X}", u32::from(character))
        }
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    const REASON: &str = "\"\n[require]\nversion = true # \\ \u{7f}\u{fffd} Größe";
    const ENTRY: NewEntry<'_> = NewEntry { code: "file-missing", subject: "", impact: "review", reason: REASON };

    #[test]
    fn the_entry_is_last_and_its_reason_stays_text() {
        for before in [
            "",
            "\u{feff}# ours\r\nformat = 1\r\n[[finding]]\r\ncode = 'file-missing'\r\nimpact = 'blocks'\r\n[require] # end",
            "# ours\nformat = 1\nfinding = [{ code = 'file-missing', impact = 'blocks' }, # end\n]",
            "# ours\nformat = 1\nfinding = [] # end",
        ] {
            let text = ENTRY.add_to("p.toml", before.as_bytes()).unwrap();
            let profile = Profile::parse("p.toml", text.as_bytes()).unwrap();
            assert_eq!(profile.0.entries.last().unwrap().reason, REASON);
            assert!(!profile.requirements().version);
            assert!(before.is_empty() || (text.starts_with("# ours\n") && text.contains("# end")), "{text}");
        }
    }
}
