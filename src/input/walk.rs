//! Visits every file of a drop, through archives, and reads one Part 21 file at a time.

use std::rc::Rc;

use super::packed::{Budget, Origin, Packed};
use super::sniff::{self, Format};
use super::zip::{self, Member};
use super::{Input, Problem, Source};
use crate::finding::{Severity, codes};
use crate::limits;
use crate::text::path::{extension, file_name, folder};

const PART21_EXTENSIONS: &[&str] = &["stp", "step", "p21", "stpz", "stpnc", "ifc", "ifczip", "210"];
const ARCHIVE_EXTENSIONS: &[&str] = &["zip", "stpa", "zipx"];
/// Documents that are ZIP archives inside. They are one file to their reader, and may be large.
const DOCUMENT_EXTENSIONS: &[&str] = &[
    "docx", "docm", "dotx", "xlsx", "xlsm", "xlsb", "pptx", "pptm", "vsdx", "odt", "ods", "odp", "odg", "xps", "epub",
    "3mf", "3dxml", "dwfx", "fcstd", "f3d", "kmz", "usdz", "jar",
];

pub enum Content {
    Part21(Vec<u8>),
    /// It should have been a Part 21 file.
    Unreadable(Problem),
    /// An archive whose members are visited too.
    Archive,
    Other,
}

pub struct Entry {
    pub path: String,
    /// The path that it would have if it were not packed on its own.
    pub unpacked_path: Option<String>,
    pub size: u64,
    pub origin: Origin,
    pub content: Content,
}

pub trait Visitor {
    /// The drop is a package, not one file. This is said before any file of it is visited.
    fn found_package(&mut self);
    /// `done` of `total` files are visited. The total grows as archives are opened.
    fn starting(&mut self, path: &str, done: usize, total: usize);
    fn reading(&mut self, done: u64, total: u64);
    fn entry(&mut self, entry: Entry);
    /// A fault of an archive, or of a file that is not expected to be a Part 21 file.
    fn problem(&mut self, path: &str, problem: Problem);
}

pub fn walk(inputs: &[Input], visitor: &mut dyn Visitor) {
    let is_lone = matches!(inputs, [input] if !input.is_in_folder);
    let mut inputs: Vec<&Input> = inputs.iter().filter(|input| is_lone || !is_litter(&input.path)).collect();
    inputs.sort_by_key(|input| &input.path);
    if !is_lone {
        visitor.found_package();
    }
    let (budget, total) = (Budget::default(), inputs.len());
    let mut walk = Walk { visitor, budget, entries: 0, done: 0, total, part21_files: 0 };
    for input in inputs {
        walk.next_file(&input.path, Packed::given(input), is_lone);
    }
}

fn is_litter(path: &str) -> bool {
    let name = file_name(path);
    path.split('/').any(|segment| segment == "__MACOSX")
        || [".DS_Store", "Thumbs.db"].iter().any(|litter| name.eq_ignore_ascii_case(litter))
        || name.starts_with("._")
}

fn has_extension(path: &str, extensions: &[&str]) -> bool {
    extensions.contains(&extension(path).as_str())
}

#[derive(Clone)]
struct File {
    path: String,
    unpacked_path: Option<String>,
    size: u64,
    /// It is all that was given.
    is_lone: bool,
}

impl File {
    fn is_expected(&self) -> bool {
        self.is_lone
            || [Some(&self.path), self.unpacked_path.as_ref()]
                .iter()
                .flatten()
                .any(|path| has_extension(path, PART21_EXTENSIONS))
    }
}

struct Walk<'v> {
    visitor: &'v mut dyn Visitor,
    budget: Budget,
    entries: usize,
    done: usize,
    total: usize,
    part21_files: usize,
}

impl Walk<'_> {
    fn next_file(&mut self, path: &str, packed: Packed, is_lone: bool) {
        self.visitor.starting(path, self.done, self.total);
        self.done += 1;
        self.visit(File { path: path.to_owned(), unpacked_path: None, size: packed.listed_size(), is_lone }, packed);
    }

    fn emit(&mut self, file: File, packed: Packed, content: Content) {
        self.part21_files += usize::from(matches!(content, Content::Part21(_) | Content::Unreadable(_)));
        let File { path, unpacked_path, size, .. } = file;
        self.visitor.entry(Entry { path, unpacked_path, size, origin: packed.origin, content });
    }

    fn refuse(&mut self, file: File, packed: Packed, problem: Problem) {
        if file.is_expected() {
            return self.emit(file, packed, Content::Unreadable(problem));
        }
        if problem.code.name != codes::NOT_PART21.name && problem.code.name != codes::CUT_OFF.name {
            self.visitor.problem(&file.path, problem);
        }
        self.emit(file, packed, Content::Other);
    }

    fn visit(&mut self, mut file: File, packed: Packed) {
        // One finding has said that the limit is reached. Later members are known by name only.
        if self.budget.is_spent() && packed.depth() > 0 {
            return self.emit(file, packed, Content::Other);
        }
        let format = packed.head(sniff::HEAD).map_or_else(Format::Other, |head| sniff::format(&head));
        match format {
            Format::LikePart21 if !file.is_expected() => self.emit(file, packed, Content::Other),
            Format::Part21 | Format::LikePart21 => {
                let content = packed.read(&mut self.budget, &mut |done, total| self.visitor.reading(done, total));
                self.emit(file, packed, content.map_or_else(Content::Unreadable, Content::Part21));
            }
            Format::Gzip | Format::Zip if packed.depth() >= limits::ARCHIVE_DEPTH => {
                let problem = Problem::past_limit("Archives are nested", limits::ARCHIVE_DEPTH as u64, "deep");
                self.refuse(file, packed, problem);
            }
            Format::Gzip => {
                if extension(&file.path) == "gz" {
                    file.unpacked_path = Some(file.path[..file.path.len() - 3].to_owned());
                }
                self.visit(file, packed.gunzipped());
            }
            Format::Zip if has_extension(&file.path, DOCUMENT_EXTENSIONS) => {
                let what = format!("a .{} document", extension(&file.path));
                self.refuse(file, packed, sniff::seems(&what, sniff::EXPORT_HELP));
            }
            Format::Zip => match packed.random_access(&mut self.budget) {
                Ok(archive) => self.archive(file, packed, &archive),
                Err(problem) => self.refuse(file, packed, problem),
            },
            Format::OtherArchive(what) => {
                let help = "steplens opens ZIP and gzip only. Unpack it, and check the folder.";
                let mut problem = sniff::seems(what, help);
                if !file.is_expected() {
                    problem =
                        Problem::new(&codes::ARCHIVE_UNSUPPORTED, format!("This is {what}. It was not opened."), help);
                    problem.wording.severity = Some(Severity::Note);
                }
                self.refuse(file, packed, problem);
            }
            Format::Other(problem) => self.refuse(file, packed, problem),
        }
    }

    fn archive(&mut self, mut file: File, packed: Packed, archive: &Rc<dyn Source>) {
        let room = limits::ARCHIVE_ENTRIES - self.entries;
        let mut listing = zip::list(&**archive, room);
        if listing.entries > room {
            self.entries = limits::ARCHIVE_ENTRIES;
            let problem =
                Problem::past_limit("The archives of this drop have", limits::ARCHIVE_ENTRIES as u64, "entries");
            return self.refuse(file, packed, problem);
        }
        self.entries += listing.entries;
        listing.members.retain(|member| !is_litter(&member.path));
        let is_part21 = |member: &Member| {
            has_extension(&member.path, PART21_EXTENSIONS)
                || packed
                    .member(archive, member)
                    .head(sniff::HEAD)
                    .is_ok_and(|head| matches!(sniff::format(&head), Format::Part21))
        };
        if let [only] = listing.members.as_slice()
            && (!listing.is_salvaged || only.start.is_none())
            && is_part21(only)
        {
            file.unpacked_path = Some(format!("{}{}", folder(&file.path), file_name(&only.path)));
            return self.visit(file, packed.member(archive, only));
        }
        if !file.is_expected()
            && !has_extension(&file.path, ARCHIVE_EXTENSIONS)
            && !listing.members.iter().any(is_part21)
        {
            return self.emit(file, packed, Content::Other);
        }

        self.visitor.found_package();
        if listing.is_salvaged {
            let message = "The archive is cut off or corrupt: its directory is missing or damaged.";
            let help =
                "Get the archive again. The files that could still be reached were checked; others may be absent.";
            self.visitor.problem(&file.path, Problem::new(&codes::ARCHIVE_DAMAGED, message, help));
        }
        let (found_before, prefix) =
            (self.part21_files, if file.is_lone { String::new() } else { format!("{}/", file.path) });
        self.total += listing.members.len();
        for member in &listing.members {
            self.next_file(&format!("{prefix}{}", member.path), packed.member(archive, member), false);
        }
        if self.part21_files == found_before && file.is_expected() {
            let problem = sniff::seems("a ZIP archive with no Part 21 file that can be read", sniff::EXPORT_HELP);
            self.emit(file, packed, Content::Unreadable(problem));
        } else if !file.is_lone {
            self.emit(file, packed, Content::Archive);
        }
    }
}
