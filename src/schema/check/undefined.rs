//! Reports the names that are used but never defined, once the whole file is read.

use crate::finding::{Findings, Grade, Id, Spot, Wording, codes, say};
use crate::part21::{Exchange, Kind, Token};
use crate::text::wording::{grouped, listed, quoted};

const NAMES_SHOWN: usize = 8;
const HELP: &str =
    "Add the missing record, or correct the name. ISO 10303-21 requires a definition for every name that is used.";

/// One use of a `#` or `@` name.
pub struct Use {
    pub token: Token,
    pub spot: Spot,
}

/// `uses` are the undefined names in the DATA sections. Those in the other sections are found here.
pub fn report(uses: impl Iterator<Item = Use>, text: &[u8], exchange: &Exchange, findings: &mut Findings) {
    let in_anchors = exchange.anchored.iter().filter(|&&token| exchange.index.target(token, text).is_none());
    let in_anchors = in_anchors.map(|&token| Use { token, spot: Spot::at(token.offset()) });
    let mut names = Vec::new();
    for Use { token, spot } in in_anchors.chain(uses) {
        let name = token.name(text);
        if token.is(Kind::ValueName) {
            findings.add(&codes::UNDEFINED_NAME, "value-name", spot, || value_name(name));
        } else if name == Id::SOLIDWORKS_NONE {
            findings.add(&codes::UNDEFINED_NAME, "solidworks-none", spot, solidworks_none);
        } else {
            findings.add(&codes::UNDEFINED_NAME, (), spot, || say(format!("{name} is used but never defined."), HELP));
            names.push(name);
        }
    }
    names.sort_unstable();
    names.dedup();
    if names.len() > 1 {
        findings.reword(&codes::UNDEFINED_NAME, (), several(&names));
    }
    local_anchors(exchange, findings);
}

fn value_name(Id(number): Id) -> Wording {
    say(
        format!("@{number} is used but never defined."),
        format!(
            "To refer to an instance, write #{number}. Only a REFERENCE section can define a name that starts with @."
        ),
    )
    .subject("value-name")
}

fn solidworks_none() -> Wording {
    say(
        format!("{} is used but never defined. SolidWorks writes this number to mean \"none\".", Id::SOLIDWORKS_NONE),
        "The exporter had no instance to refer to, so no record was lost in transfer. Write $ if the attribute is \
         optional. Otherwise, repair the model in the CAD system and export it again.",
    )
    .subject("solidworks-none")
    .grade(Grade::VALUE)
}

fn several(names: &[Id]) -> Wording {
    let first: Vec<String> = names.iter().take(NAMES_SHOWN).map(Id::to_string).collect();
    let shown = if names.len() > NAMES_SHOWN {
        format!("{}, …", first.join(", "))
    } else {
        listed(&first, "and", NAMES_SHOWN) + "."
    };
    say(format!("{} instance names are used but never defined: {shown}", grouped(names.len() as u64)), HELP)
}

/// `<#name>` in the REFERENCE section must be an anchor of this file, or the number of one of its instances.
fn local_anchors(exchange: &Exchange, findings: &mut Findings) {
    let is_known = |anchor: &str| {
        exchange.anchors.contains(anchor) || anchor.parse().is_ok_and(|name| exchange.index.find(Id(name)).is_some())
    };
    for external in exchange.externals.iter().filter(|external| !exchange.is_elsewhere(external)) {
        if let Some(anchor) = external.uri.strip_prefix('#').filter(|anchor| !is_known(anchor)) {
            findings.add(&codes::UNDEFINED_NAME, "anchor", Spot::within(external.offset, external.name), || {
                say(
                    format!("This file has no anchor {}.", quoted(anchor)),
                    "Add it to the ANCHOR section, or name the file that has it.",
                )
                .subject("anchor")
                .grade(Grade::Review)
            });
        }
    }
}
