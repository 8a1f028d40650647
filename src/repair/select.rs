//! Decides which faults a repair fixes. It runs in every check, so that a finding can say so.

use std::ops::Range;

use super::text_encoding::{TextEncoding, can_be_restored};
use super::types::LeftReason;
use crate::finding::{Decoding, Findings};
use crate::part21::{Key, Record, raw_runs};
use crate::schema::Model;

/// Counts the faults that can be fixed, and drops the edits of all others. Gives how the text must be written.
pub fn select(model: &Model, findings: &mut Findings) -> TextEncoding {
    let obstacles = std::mem::take(&mut findings.fixes.obstacles);
    let is_left = model.exchange.is_cut_off || LeftReason::of_findings(|code| findings.has(code)).is_some();
    let has_work = !is_left && !findings.fixes.fixable.is_empty();
    let Some(Scope { left, encoding }) = has_work.then(|| scope(model, obstacles, findings.fixes.decoding)).flatten()
    else {
        findings.fixes = Default::default();
        return TextEncoding::Utf8;
    };

    let is_selected = |offset: Option<u32>| match offset {
        Some(offset) => span_at(&left, offset).is_none(),
        None => !matches!(encoding, TextEncoding::Legacy(_)),
    };
    let faults = std::mem::take(&mut findings.fixes.fixable);
    for &fault in faults.iter().filter(|fault| is_selected(fault.offset)) {
        findings.count_as_fixable(fault);
    }
    if let Some(edits) = &mut findings.fixes.edits {
        edits.list.retain(|edit| is_selected(faults[edit.fixable as usize].offset));
        findings.fixes.fixable = faults;
    }
    encoding
}

struct Scope {
    /// The records that stay as they are. They are sorted, and do not overlap.
    left: Vec<Range<u32>>,
    encoding: TextEncoding,
}

/// `None` if the text cannot be written without changing what must stay.
fn scope(model: &Model, mut obstacles: Vec<u32>, decoding: Decoding) -> Option<Scope> {
    let left = left_records(model, &mut obstacles);
    let Decoding::Converted { encoding, is_guess, checksum } = decoding else {
        return Some(Scope { left, encoding: TextEncoding::Utf8 });
    };
    let exchange = &model.exchange;
    // An address has no escapes of this kind.
    let mut addresses = exchange.externals.iter().map(|external| &external.uri).chain(&exchange.anchors);
    let is_ascii = |span: &Range<u32>| model.text[span.start as usize..span.end as usize].is_ascii();
    if !is_guess && left.iter().all(is_ascii) && addresses.all(|address| address.is_ascii()) {
        return Some(Scope { left, encoding: TextEncoding::Escaped });
    }
    // If the guess is wrong, even a backslash may be half of a character.
    obstacles.extend(raw_runs(&model.text).map(|run| run.start as u32));
    can_be_restored(&model.text, encoding, checksum)
        .then(|| Scope { left: left_records(model, &mut obstacles), encoding: TextEncoding::Legacy(encoding) })
}

/// The records that are lost, or that hold one of the offsets.
fn left_records(model: &Model, offsets: &mut [u32]) -> Vec<Range<u32>> {
    offsets.sort_unstable();
    let index = model.index();
    let mut spans: Vec<Range<u32>> = model.exchange.lost.iter().map(|lost| lost.span.clone()).collect();
    let mut record = Record::new(&model.text);
    // The latest instance that was parsed again, and its span.
    let mut latest: Option<(Key, Range<u32>)> = None;
    for &offset in &*offsets {
        if let Some(key) = index.last_before(offset as usize)
            && latest.as_ref().is_none_or(|(latest, _)| *latest != key)
        {
            let end = index.read(key, &mut record).unwrap_or(0);
            latest = Some((key, index.offset(key) as u32..end as u32));
        }
        let instance = latest.as_ref().map(|(_, span)| span).filter(|span| span.contains(&offset));
        let span = span_at(&model.exchange.other_records, offset).or(instance);
        spans.extend(span.filter(|&span| Some(span) != spans.last()).cloned());
    }
    spans.sort_unstable_by_key(|span| span.start);
    spans.dedup_by(|next, kept| {
        let overlaps = next.start <= kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    spans
}

fn span_at(sorted: &[Range<u32>], offset: u32) -> Option<&Range<u32>> {
    sorted.get(sorted.partition_point(|span| span.end <= offset)).filter(|span| span.contains(&offset))
}
