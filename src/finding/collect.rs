//! Gathers occurrences into findings while a file is checked.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::{Code, Edits, Finding, Fix, Fixable, Fixes, Grade, Impact, Layer, Loss, Severity, Spot, Wording, codes};
use crate::limits;
use crate::sorting::Order;
use crate::text::position::Lines;

struct Cause {
    finding: Finding,
    /// Set where the impact depends on what stands at each spot.
    loss: Option<Loss>,
    /// All of them if there is a loss, since the worst may be the last. Otherwise about the first hundred.
    spots: Vec<Spot>,
    /// The spot that the wording describes.
    first: Option<Spot>,
    is_overflow: bool,
}

impl Cause {
    fn keep_first_spots(&mut self) {
        self.spots.sort_unstable();
        self.spots.truncate(limits::PLACES);
    }
}

#[derive(Default)]
pub struct Findings {
    causes: Vec<Cause>,
    by_key: HashMap<u64, usize>,
    causes_by_code: HashMap<&'static str, Vec<usize>>,
    pub fixes: Fixes,
}

impl Findings {
    /// Also collects the edits that fix the faults.
    pub fn with_edits() -> Self {
        Self { fixes: Fixes { edits: Some(Edits::default()), ..Fixes::default() }, ..Self::default() }
    }

    /// Counts one occurrence. Those with the same code and `cause` become one finding, worded for
    /// the earliest, so `wording` is rarely called.
    #[cold]
    pub fn add(&mut self, code: &Code, cause: impl Hash, spot: impl Into<Option<Spot>>, wording: impl Fn() -> Wording) {
        self.count(code, key(code, cause), spot.into(), None, &wording);
    }

    /// Like `add`, for a fault that has one sure reading if `fix` is given.
    #[cold]
    pub fn add_with_fix(
        &mut self,
        code: &Code,
        cause: impl Hash,
        spot: Spot,
        fix: Option<Fix<'_>>,
        wording: impl Fn() -> Wording,
    ) {
        self.count(code, key(code, cause), Some(spot), fix, &wording);
    }

    /// A repair must not touch the record at this offset. That goes without saying for an error that has no fix.
    pub fn leave_record(&mut self, offset: usize) {
        self.fixes.obstacles.push(offset as u32);
    }

    pub fn has(&self, code: &str) -> bool {
        self.causes_by_code.contains_key(code)
    }

    /// Records that a repair fixes this fault.
    pub fn count_as_fixable(&mut self, fault: Fixable) {
        self.causes[fault.cause as usize].finding.fixable += 1;
    }

    pub fn code_of(&self, fault: Fixable) -> &'static str {
        self.causes[fault.cause as usize].finding.code
    }

    fn count(
        &mut self,
        code: &Code,
        key: u64,
        spot: Option<Spot>,
        fix: Option<Fix<'_>>,
        wording: &dyn Fn() -> Wording,
    ) {
        let index = self.by_key.get(&key).copied().unwrap_or_else(|| self.open(code, key, spot, wording));
        let cause = &mut self.causes[index];
        if spot < cause.first && !cause.is_overflow {
            let Finding { count, impact, .. } = cause.finding;
            cause.finding = Finding { count, impact, ..Finding::once(code, wording(), None) };
            cause.first = spot;
        }
        cause.finding.count += 1;
        cause.spots.extend(spot);
        if cause.loss.is_none() && cause.spots.len() >= 2 * limits::PLACES {
            cause.keep_first_spots();
        }
        // The usual severity counts too, because a draft schema turns errors into warnings.
        let is_error = code.severity == Severity::Error || cause.finding.severity == Severity::Error;
        match (spot, fix) {
            (Some(spot), Some(fix)) => {
                self.fixes.add(Fixable { offset: offset_in_record(code, spot), cause: index as u32 }, fix)
            }
            (Some(spot), None) if is_error && code.layer <= Layer::Schema => self.fixes.obstacles.push(spot.offset),
            _ => {}
        }
    }

    fn open(&mut self, code: &Code, key: u64, first: Option<Spot>, wording: &dyn Fn() -> Wording) -> usize {
        let of_code = self.causes_by_code.entry(code.name).or_default();
        if let Some(&overflow) = of_code.get(limits::CAUSES_PER_CODE) {
            return overflow;
        }
        let is_overflow = of_code.len() == limits::CAUSES_PER_CODE;
        let wording = wording();
        let mut loss = match wording.grade_under(code) {
            Grade::Loses(loss) => Some(loss),
            _ => None,
        };
        let mut finding = Finding { count: 0, ..Finding::once(code, wording, None) };
        if is_overflow {
            let limit = limits::CAUSES_PER_CODE;
            finding.message =
                format!("This code has more causes than the {limit} that are listed. One of them: {}", finding.message);
            finding.subject.clear();
            // The further causes are not looked at one by one, so the worst is assumed.
            finding.impact =
                code.grades.iter().map(|grade| grade.impact(code.severity)).fold(finding.impact, Impact::min);
            loss = None;
        }
        of_code.push(self.causes.len());
        self.by_key.insert(key, self.causes.len());
        self.causes.push(Cause { finding, loss, spots: Vec::new(), first, is_overflow });
        self.causes.len() - 1
    }

    /// Words a finding anew, once more is known than its first occurrence showed.
    pub fn reword(&mut self, code: &Code, cause: impl Hash, wording: Wording) {
        if let Some(&index) = self.by_key.get(&key(code, cause)) {
            let finding = &mut self.causes[index].finding;
            finding.message = wording.message;
            finding.help = wording.help;
            finding.subject = wording.subject;
        }
    }

    /// Gives each finding that loses something the worst impact of its spots.
    pub fn grade_losses(&mut self, impact_at: impl Fn(Loss, Spot) -> Impact) {
        for cause in self.causes.iter_mut().filter(|cause| !cause.spots.is_empty()) {
            let Some(loss) = cause.loss else { continue };
            let worst_possible = cause.finding.impact;
            let mut worst = Impact::Harmless;
            for &spot in &cause.spots {
                worst = worst.min(impact_at(loss, spot));
                if worst <= worst_possible {
                    break;
                }
            }
            cause.finding.impact = worst;
        }
    }

    /// Changes the impact of a code's findings, where only a later layer can tell what is lost.
    pub fn set_impact(&mut self, code: &Code, impact: Impact) {
        for &index in self.causes_by_code.get(code.name).into_iter().flatten() {
            self.causes[index].finding.impact = impact;
        }
    }

    /// Worst first, then by layer, then in file order.
    pub fn finish(mut self, text: &[u8], lines: &Lines) -> Vec<Finding> {
        self.causes.order_by_key(|cause| (cause.finding.severity, cause.finding.layer, cause.first));
        let finished = |mut cause: Cause| {
            cause.keep_first_spots();
            cause.finding.places = cause.spots.iter().map(|spot| spot.place(text, lines)).collect();
            for place in cause.finding.places.iter_mut().skip(limits::EXCERPTS) {
                place.excerpt = None;
            }
            cause.finding
        };
        self.causes.into_iter().map(finished).collect()
    }
}

fn offset_in_record(code: &Code, spot: Spot) -> Option<u32> {
    if code.name == codes::BYTE_ORDER_MARK.name || code.name == codes::NOT_UTF8.name {
        return None;
    }
    // A semicolon is missing just after its record.
    Some(spot.offset - u32::from(code.name == codes::MISSING_SEMICOLON.name))
}

fn key(code: &Code, cause: impl Hash) -> u64 {
    FixedState::default().hash_one((code.name, cause))
}
