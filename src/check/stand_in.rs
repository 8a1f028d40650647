//! Decides whether the only schema file that was supplied is used for files that name another schema.
//! It is, unless a file of the delivery names it.

use std::io::Read;

use super::file::Settings;
use super::options::Schema;
use super::part21;
use crate::finding::Findings;
use crate::input::{self, Entry, Listing, Unpacker};
use crate::limits;
use crate::schema::{Choice, Offer};

const FIRST_BYTES: u64 = 4096;

/// Sets the offers in `settings`. The headers of the files are read only if the choice depends on them.
pub fn offer_schemas(listing: &Listing, settings: &mut Settings) {
    let has_stand_in = settings.schemas.iter().filter(|schema| !schema.is_by_name_only).count() == 1;
    let offer = |schema: &Schema| Offer {
        dictionary: schema.dictionary.clone(),
        is_stand_in: has_stand_in && !schema.is_by_name_only,
    };
    settings.offers = settings.schemas.iter().map(offer).collect();
    // A single file gets the schema whether it names it or not.
    if !has_stand_in || listing.step_files().nth(1).is_none() {
        return;
    }
    let mut unpacker = Unpacker::default();
    let names_stand_in = |choice: Choice| {
        choice.identifier.is_some() && choice.offer.is_some_and(|offer| settings.offers[offer].is_stand_in)
    };
    if listing.step_files().filter_map(|(_, entry)| choice(entry, &mut unpacker, settings)).any(names_stand_in) {
        for offer in &mut settings.offers {
            offer.is_stand_in = false;
        }
    }
}

/// The schema that a file would get. More and more of its start is read, until the header is in it.
fn choice(entry: &Entry, unpacker: &mut Unpacker, settings: &Settings) -> Option<Choice> {
    let mut reader = unpacker.open(&entry.origin).ok()?.take(limits::FILE_BYTES);
    let mut start = Vec::new();
    loop {
        let wanted = FIRST_BYTES.max(3 * start.len() as u64);
        let count = reader.by_ref().take(wanted).read_to_end(&mut start).ok()?;
        if input::xml_edition(&start).is_some() {
            return None;
        }
        let (model, _) =
            part21::read(start.clone(), settings, &mut Findings::default(), None, &mut |_, _, _| {}).ok()?;
        if model.exchange.kept_count() > 0 || (count as u64) < wanted {
            return model.choice;
        }
    }
}
