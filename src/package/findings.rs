//! Says what is wrong with the files of a delivery, and with the references between them.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::catalogue::Case;
use super::near::NearMatches;
use super::resolve::{Match, Resolution};
use super::{LinkRole, LinkStatus, Member, PackageFinding, Role};
use crate::finding::{Code, Finding, Severity, Wording, codes, say, word};
use crate::graph::cycles;
use crate::input::Damage;
use crate::limits;
use crate::sorting::Order;
use crate::text::wording::{counted, grouped, listed, quoted};

/// Files that one message names.
const NAMED_FILES: usize = 3;

pub struct PackageFindings<'p> {
    members: &'p [Member],
    findings: Vec<PackageFinding>,
    by_cause: HashMap<Cause<'p>, usize>,
    near_matches: NearMatches<'p>,
    /// The archives that may hold more than was listed, as a message names them.
    closed_archives: Option<String>,
}

#[derive(PartialEq, Eq, Hash)]
struct Cause<'p> {
    code: &'static str,
    referrer: usize,
    /// The address or path of the file that is referred to.
    file: &'p str,
}

impl<'p> PackageFindings<'p> {
    /// `findings` are those about archives.
    pub fn new(members: &'p [Member], unused: &[&'p Member], findings: Vec<PackageFinding>) -> Self {
        Self {
            members,
            closed_archives: closed_archives(members, &findings),
            findings,
            by_cause: HashMap::default(),
            near_matches: NearMatches::new(members, unused),
        }
    }

    /// References from one file to the same `file` share a finding. Gives the severity for this one.
    fn add(&mut self, code: &Code, resolution: &Resolution<'p>, file: &'p str, wording: Wording) -> Severity {
        let mut place = resolution.need.place.clone();
        let new = Finding::once(code, wording, None);
        let severity = new.severity;
        let cause = Cause { code: code.name, referrer: resolution.referrer, file };
        let number = *self.by_cause.entry(cause).or_insert(self.findings.len());
        let Some(PackageFinding { finding, .. }) = self.findings.get_mut(number) else {
            let finding = Finding { places: vec![place], ..new };
            self.findings.push(PackageFinding { finding, file: self.members[resolution.referrer].path.clone() });
            return severity;
        };
        if severity < finding.severity {
            *finding = Finding { count: finding.count, places: std::mem::take(&mut finding.places), ..new };
        }
        finding.count += 1;
        if finding.places.len() >= limits::EXCERPTS {
            place.excerpt = None;
        }
        if finding.places.len() < limits::PLACES {
            finding.places.push(place);
        }
        severity
    }

    /// Gives the severity of the worst finding about this link.
    pub fn check_link(&mut self, resolution: &Resolution<'p>) -> Option<Severity> {
        let mut faults = Vec::new();
        match (resolution.found, resolution.target()) {
            (Some(found), Some(target)) => faults = faults_of_target(resolution, found, &self.members[target]),
            (Some(found), None) => faults.push((&codes::FILE_AMBIGUOUS, self.ambiguous(resolution, found))),
            (None, _) if resolution.status() == LinkStatus::Missing => {
                faults.push((&codes::FILE_MISSING, self.missing(resolution)));
            }
            (None, _) if resolution.need.users.role() == Some(LinkRole::Mandatory) => {
                faults.push((&codes::FILE_OUTSIDE, resolution.need.users.outside(&resolution.address.written)));
            }
            (None, _) => {}
        }
        let address = &resolution.address.written;
        let mut severities: Vec<Severity> =
            faults.into_iter().map(|(code, wording)| self.add(code, resolution, address, wording)).collect();
        if resolution.need.addresses.is_cut_short && resolution.found.is_none() {
            severities.push(self.add(&codes::LIMIT_EXCEEDED, resolution, "", too_many_locations()));
        }
        severities.into_iter().min()
    }

    fn ambiguous(&self, resolution: &Resolution<'_>, found: Match<'_>) -> Wording {
        let paths: Vec<String> = found.members().take(NAMED_FILES).map(|it| quoted(&self.members[it].path)).collect();
        let message = format!(
            "{} matches {} equally well{} {}.",
            quoted(&resolution.address.written),
            counted(found.count(), "file"),
            if found.count() > NAMED_FILES { ", such as" } else { ":" },
            listed(&paths, "and", NAMED_FILES)
        );
        say(
            message,
            "Add the folder to the file's location, relative to the referring file. Or deliver only one of them.",
        )
    }

    fn missing(&mut self, resolution: &Resolution<'_>) -> Wording {
        let Resolution { referrer, need, address, .. } = resolution;
        let needed = need.users.sentence();
        let file = match address.written.as_str() {
            "" => "A file with no name or location".into(),
            written => format!("The file {}", quoted(written)),
        };
        if need.is_in_doubt {
            let message = format!("{file} was not found, but a faulty record may say where it is. {needed}");
            let help = "Fix the other faults of the referring file, and check again.";
            return say(message, help).severity(Severity::Warning).subject("faulty-record");
        }
        let near = self.near_matches.find(&address.paths()[0], &self.members[*referrer]);
        let wording = if let Some(archives) = &self.closed_archives {
            let message =
                format!("{file} was not found. It may be in {archives}, which could not be opened in full. {needed}");
            let help = "Unpack the archive with another program, and check the folder.";
            let hint = near.map_or(String::new(), |near| format!(" {}", near_match_help(near)));
            say(message, format!("{help}{hint}")).subject("closed-archive")
        } else {
            let help = "Ask the sender for it, and put it where the reference says.";
            say(format!("{file} is missing. {needed}"), near.map_or(help.into(), near_match_help))
        };
        wording.severity(need.users.severity())
    }

    pub fn check_cycles(&mut self, resolutions: &[Resolution<'p>]) {
        let members = self.members;
        let mut edges = Vec::new();
        let mut links = Vec::new();
        for resolution in resolutions {
            if let Some(target) = resolution.target()
                && (target != resolution.referrer || !resolution.need.may_be_itself)
            {
                edges.push((resolution.referrer, target));
                links.push(resolution);
            }
        }
        for cycle in cycles::find(&edges) {
            let mut paths: Vec<String> = cycle.members.iter().map(|&member| quoted(&members[member].path)).collect();
            if cycle.length > paths.len() {
                paths.push("…".into());
            }
            let message = format!("Files refer to one another in a circle: {} → {}.", paths.join(" → "), paths[0]);
            let help = "Remove one of the references. A program that follows them may never finish.";
            self.add(&codes::FILE_CYCLE, links[cycle.edge], &members[cycle.members[0]].path, say(message, help));
        }
    }

    /// Damaged files that are not the target of any link. There is one finding for each kind of damage.
    pub fn check_other_damage(&mut self, resolutions: &[Resolution<'_>]) {
        let targets: HashSet<usize> = resolutions.iter().filter_map(Resolution::target).collect();
        let mut by_damage: BTreeMap<Damage, Vec<&Member>> = BTreeMap::new();
        for (number, member) in self.members.iter().enumerate() {
            if let Some(damage) = member.damage.filter(|_| !targets.contains(&number)) {
                by_damage.entry(damage).or_default().push(member);
            }
        }
        for (damage, members) in by_damage {
            let Some(mut wording) = damaged(members[0], damage) else { continue };
            wording.message += " No reference leads to it.";
            if members.len() > 1 {
                let others: Vec<String> = members[1..].iter().map(|member| quoted(&member.path)).collect();
                wording.message += &format!(" The same is true of {}.", listed(&others, "and", NAMED_FILES));
            }
            // A wrong checksum shows that the archive itself was harmed. An empty file may be empty on purpose.
            let severity = if damage == Damage::Corrupt { Severity::Warning } else { Severity::Note };
            let finding = Finding::once(&codes::FILE_DAMAGED, wording.severity(severity), None);
            let finding = Finding { count: members.len(), ..finding };
            self.findings.push(PackageFinding { finding, file: members[0].path.clone() });
        }
    }

    pub fn check_contents(&mut self, unreferenced: &[String]) {
        if !self.members.iter().any(|member| matches!(member.role, Role::Step(_))) {
            let message = format!("There is no STEP file among {}.", counted(self.members.len(), "file"));
            let help = match &self.closed_archives {
                Some(archives) => {
                    format!("It may be in {archives}. Unpack that with another program, and check the folder.")
                }
                None => "Check that this is the right folder or archive.".into(),
            };
            let finding = Finding::once(&codes::NO_PART21_FILE, say(message, help), None);
            self.findings.push(PackageFinding { finding, file: String::new() });
        } else if let Some(first) = unreferenced.first() {
            let names: Vec<String> = unreferenced.iter().map(|path| quoted(path)).collect();
            let wording = say(
                format!("No STEP file refers to {}.", listed(&names, "or", NAMED_FILES)),
                "This does no harm, unless the sender meant to refer to it.",
            );
            let finding = Finding { count: names.len(), ..Finding::once(&codes::FILE_UNREFERENCED, wording, None) };
            self.findings.push(PackageFinding { finding, file: first.clone() });
        }
    }

    pub fn finish(mut self) -> Vec<PackageFinding> {
        self.findings.order_by_key(|found| found.finding.severity);
        self.findings
    }
}

fn closed_archives(members: &[Member], findings: &[PackageFinding]) -> Option<String> {
    let closed = members.iter().filter(|member| matches!(member.role, Role::ClosedArchive)).map(|member| &member.path);
    // A damaged archive that is all that was given is not a member, and is known only by its finding.
    let is_about_archive =
        |finding: &Finding| finding.code == codes::ARCHIVE_DAMAGED.name && finding.subject == "archive";
    let damaged = findings.iter().filter(|found| is_about_archive(&found.finding)).map(|found| &found.file);
    let mut paths: Vec<String> = closed.chain(damaged).map(|path| quoted(path)).collect();
    paths.sort();
    paths.dedup();
    (!paths.is_empty()).then(|| listed(&paths, "or", NAMED_FILES))
}

fn near_match_help(near: &Member) -> String {
    let path = quoted(&near.path);
    match near.damage {
        Some(Damage::BrokenLink) => {
            format!(
                "{path} is only a symbolic link to a file that was not delivered. Ask the sender for the file itself."
            )
        }
        _ => format!("The delivery has {path}. If that is the file, rename or move it, or correct the reference."),
    }
}

fn too_many_locations() -> Wording {
    let message = format!(
        "A file has no location of its own, and its representations have more than {} locations, or one of more \
         than {} bytes, which is steplens's limit. The file was not looked for at the other locations.",
        limits::INHERITED_LOCATIONS,
        grouped(limits::INHERITED_LOCATION_BYTES as u64),
    );
    say(message, "Give each file a location of its own.").severity(Severity::Warning).subject("inherited-locations")
}

/// What is wrong with a file that was found.
fn faults_of_target(resolution: &Resolution<'_>, found: Match<'_>, target: &Member) -> Vec<(&'static Code, Wording)> {
    let need = resolution.need;
    let wanted = || quoted(&resolution.address.written);
    let mut faults = Vec::new();
    if let Some(mut wording) = target.damage.and_then(|damage| damaged(target, damage)) {
        wording.message += &format!(" {}", need.users.sentence());
        faults.push((&codes::FILE_DAMAGED, wording.severity(need.users.severity())));
    }
    if resolution.is_elsewhere() {
        let message =
            format!("{} is not where the reference says. {} was used instead.", wanted(), quoted(&target.path));
        let help = "Check that it is the same file and version. Then move it, or correct the reference.";
        faults.push((&codes::FILE_ELSEWHERE, say(message, help)));
    }
    if found.case == Case::Ignored {
        let message = format!("{} was found as {}, in another letter case.", wanted(), quoted(&target.path));
        let help = "Use the same letter case in both. Windows and macOS will find the file, but Linux will not.";
        faults.push((&codes::FILE_LETTER_CASE, say(message, help)));
    }
    // A fragment of digits is an instance name, not an anchor.
    if let Some(anchor) = need.anchor.as_ref().filter(|anchor| !anchor.bytes().all(|byte| byte.is_ascii_digit()))
        && target.needs().is_some_and(|needs| needs.is_whole && !needs.anchors.contains(anchor))
    {
        let message = format!("{} has no anchor {}.", quoted(&target.path), quoted(anchor));
        faults
            .push((&codes::ANCHOR_MISSING, say(message, "Add it to that file's ANCHOR section, or correct the name.")));
    }
    faults
}

/// `None` where another finding already reports the damage.
fn damaged(member: &Member, damage: Damage) -> Option<Wording> {
    let failed_copy = "Copying or downloading it probably failed. Ask the sender for it again.";
    let (what, help) = match damage {
        Damage::Empty => ("is empty", failed_copy),
        Damage::Zeros => ("holds only zero bytes", failed_copy),
        Damage::CutOff => ("is cut off: its end is missing", failed_copy),
        Damage::LfsPointer => {
            ("is a Git LFS pointer, not the file itself", "The sender should run `git lfs pull`, and send it again.")
        }
        Damage::WebPage => (
            "is a web page or an error message, not what its name says",
            "A download probably saved a login or error page. Ask the sender for the real file.",
        ),
        Damage::Corrupt => (
            "is corrupt: it cannot be unpacked, or its checksum is wrong",
            "It was probably damaged in transfer. Get the archive again.",
        ),
        Damage::BrokenLink | Damage::Unreadable => return None,
    };
    Some(say(format!("The file {} {what}.", quoted(&member.path)), help).subject(word(damage)))
}
