//! Gathers occurrences into findings while a file is checked.

use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::{Code, Finding, Grade, Impact, Loss, Spot, Wording};
use crate::limits;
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
}

impl Findings {
    /// Counts one occurrence. Those with the same code and `cause` become one finding, worded for
    /// the earliest, so `wording` is rarely called.
    #[cold]
    pub fn add(&mut self, code: &Code, cause: impl Hash, spot: impl Into<Option<Spot>>, wording: impl Fn() -> Wording) {
        self.count(code, key(code, cause), spot.into(), &wording);
    }

    fn count(&mut self, code: &Code, key: u64, spot: Option<Spot>, wording: &dyn Fn() -> Wording) {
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
        self.causes.sort_by_key(|cause| (cause.finding.severity, cause.finding.layer, cause.first));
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

fn key(code: &Code, cause: impl Hash) -> u64 {
    FixedState::default().hash_one((code.name, cause))
}
