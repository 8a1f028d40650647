//! Compares the placements of a component in its assembly, in any order.

use std::collections::VecDeque;

use super::pairs::Pairs;
use crate::graph::frame::Frame;
use crate::graph::geometry::Placement;
use crate::sorting::Order;
use crate::text::number::plain;
use crate::text::wording::listed;

/// In millimetres.
const ORIGIN_TOLERANCE: f64 = 1e-4;
/// For each coordinate of an axis of length 1.
const AXIS_TOLERANCE: f64 = 1e-6;
/// How many frames with nearly the same sort key are tried. The limit keeps the work linear.
const NEIGHBOURS_TRIED: usize = 256;
const PLACES_NAMED: usize = 3;

pub enum Outcome {
    Same,
    /// The placements that only one side has, in words.
    Moved {
        before: String,
        after: String,
    },
    /// The two sides state them in different ways.
    NotComparable,
}

/// The twelve numbers of a frame, in units of their tolerance.
fn numbers(frame: &Frame) -> impl Iterator<Item = f64> {
    let origin = frame.origin.into_iter().map(|number| number / ORIGIN_TOLERANCE);
    origin.chain(frame.axes.into_iter().flatten().map(|number| number / AXIS_TOLERANCE))
}

/// The weights add up to less than 1, so the keys of two frames that are the same differ by less than 1.
fn sort_key(frame: &Frame) -> f64 {
    numbers(frame).zip(1..).map(|(number, position)| number / (12.0 + f64::from(position) * std::f64::consts::E)).sum()
}

fn is_same(one: &Frame, other: &Frame) -> bool {
    let is_near = |(one, other): (f64, f64)| (one - other).abs() <= 1.0 || one.total_cmp(&other).is_eq();
    numbers(one).zip(numbers(other)).all(is_near)
}

fn sorted_frames(placements: &[Placement]) -> Vec<(f64, &Frame)> {
    let frames = placements.iter().filter_map(|placement| match placement {
        Placement::At(frame) => Some((sort_key(frame), frame)),
        _ => None,
    });
    let mut frames: Vec<_> = frames.collect();
    frames.order_by(|one, other| one.0.total_cmp(&other.0));
    frames
}

pub fn compare(old: &[Placement], new: &[Placement]) -> Outcome {
    let written = |placement: &Placement| match *placement {
        Placement::Written(digest) => Some(digest),
        _ => None,
    };
    let written = Pairs::of(old.iter().filter_map(written), new.iter().filter_map(written)).by(|digest| digest);
    let old = sorted_frames(old);
    let mut new = VecDeque::from(sorted_frames(new));
    if old.len() != new.len() || written.only_old.len() != written.only_new.len() {
        return Outcome::NotComparable;
    }
    let mut only_old = Vec::new();
    let mut only_new = Vec::new();
    for (key, frame) in old {
        while new.front().is_some_and(|&(first, _)| first < key - 1.0) {
            only_new.extend(new.pop_front().map(|(_, frame)| frame));
        }
        match new.iter().take(NEIGHBOURS_TRIED).position(|(_, other)| is_same(frame, other)) {
            Some(position) => _ = new.remove(position),
            None => only_old.push(frame),
        }
    }
    only_new.extend(new.into_iter().map(|(_, frame)| frame));
    if !only_old.is_empty() {
        Outcome::Moved { before: in_words(&only_old), after: in_words(&only_new) }
    } else if written.only_old.is_empty() {
        Outcome::Same
    } else {
        Outcome::Moved { before: "one transformation".into(), after: "another".into() }
    }
}

fn in_words(frames: &[&Frame]) -> String {
    let point = |point: [f64; 3]| format!("({})", point.map(plain).join(", "));
    let of_frame = |frame: &&Frame| {
        let [x, _, z] = frame.axes.map(point);
        let turn = if x == "(1, 0, 0)" && z == "(0, 0, 1)" { String::new() } else { format!(" with x {x}, z {z}") };
        format!("{} mm{turn}", point(frame.origin))
    };
    listed(&frames.iter().map(of_frame).collect::<Vec<_>>(), "and", PLACES_NAMED)
}
