//! The files of a delivery under each spelling of their paths, ordered so that paths with the same end lie together.

use foldhash::HashMap;

use super::Member;
use crate::input::Damage;
use crate::sorting::Order;
use crate::text::path::{composed, extension, file_name};

/// How the path of a file differs from an address, apart from letter case. Best first.
#[derive(Clone, Copy)]
enum Form {
    AsWritten,
    /// `a.stpZ` or `a.stp.gz` for `a.stp`.
    Packed,
    /// `a.prt.3` for `a.prt`, as Creo saves files.
    Numbered,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    Exact,
    Ignored,
}

/// One spelling of one file's path.
pub struct Key {
    /// The segments from last to first, each followed by '/'.
    reversed_path: String,
    /// The last segment in its own letter case.
    pub name: String,
    pub member: usize,
    /// How many keys in a row, from this one on, are of this member. Links can give one member very many.
    run: usize,
}

/// The members of a range of keys. Keys in a row that are of the same member give it once.
pub fn members_of(mut keys: &[Key]) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = keys.first()?;
        keys = keys.get(first.run..).unwrap_or_default();
        Some(first.member)
    })
}

/// The files under one spelling.
pub struct Spelling {
    pub case: Case,
    /// Sorted.
    keys: Vec<Key>,
}

/// The files that share the longest end with a path.
pub struct Namesakes<'c> {
    pub keys: &'c [Key],
    /// How many segments they share with it.
    pub shared: usize,
}

pub struct Catalogue {
    /// Best first.
    pub spellings: Vec<Spelling>,
}

impl Catalogue {
    /// Of the members whose numbers `is_included` accepts.
    pub fn new(members: &[Member], is_included: impl Fn(usize) -> bool) -> Self {
        let mut spellings = Vec::new();
        for form in [Form::AsWritten, Form::Packed, Form::Numbered] {
            let mut paths = paths_in(form, members);
            paths.retain(|&(_, member)| is_included(member) && members[member].damage != Some(Damage::BrokenLink));
            if !paths.is_empty() {
                spellings.extend([Case::Exact, Case::Ignored].map(|case| Spelling::new(case, &paths)));
            }
        }
        Self { spellings }
    }
}

/// Each path with the number of its member.
fn paths_in(form: Form, members: &[Member]) -> Vec<(&str, usize)> {
    let numbered = members.iter().enumerate();
    let as_written = numbered.clone().flat_map(|(number, member)| {
        [&member.path].into_iter().chain(&member.other_paths).map(move |path| (path.as_str(), number))
    });
    match form {
        Form::AsWritten => as_written.collect(),
        Form::Packed => numbered
            .flat_map(|(number, member)| member.unpacked_paths.iter().map(move |path| (path.as_str(), number)))
            .collect(),
        Form::Numbered => {
            let mut saves: Vec<(Save<'_>, usize)> =
                as_written.filter_map(|(path, number)| Some((Save::of(path)?, number))).collect();
            saves.order_by_key(|(save, _)| save.number);
            let latest: HashMap<&str, usize> = saves.into_iter().map(|(save, member)| (save.path, member)).collect();
            latest.into_iter().collect()
        }
    }
}

/// A numbered copy of the file at `path`.
struct Save<'p> {
    path: &'p str,
    number: u32,
}

impl<'p> Save<'p> {
    fn of(numbered_path: &'p str) -> Option<Self> {
        let (path, digits) = numbered_path.rsplit_once('.')?;
        // `a.zip.001` is a part of a file, and `drawing.2` has no extension to put a number after.
        let is_save = digits.starts_with(|first| matches!(first, '1'..='9')) && !extension(path).is_empty();
        Some(Self { path, number: digits.parse().ok().filter(|_| is_save)? })
    }
}

impl Spelling {
    fn new(case: Case, paths: &[(&str, usize)]) -> Self {
        let key = |&(path, member): &(&str, usize)| {
            let path = composed(path);
            Key { reversed_path: reversed(&path, case), name: file_name(&path).to_owned(), member, run: 1 }
        };
        let mut keys: Vec<Key> = paths.iter().map(key).collect();
        keys.order_by(|one, other| (&one.reversed_path, one.member).cmp(&(&other.reversed_path, other.member)));
        keys.dedup_by(|one, other| one.member == other.member && one.reversed_path == other.reversed_path);
        for number in (1..keys.len()).rev() {
            if keys[number - 1].member == keys[number].member {
                keys[number - 1].run += keys[number].run;
            }
        }
        Self { case, keys }
    }

    /// The files at just this path, which is in NFC.
    pub fn at(&self, path: &str) -> &[Key] {
        self.among_at(&self.keys, path)
    }

    /// Those of `keys`, which are a range of this spelling's, that are at just this path.
    pub fn among_at<'k>(&self, keys: &'k [Key], path: &str) -> &'k [Key] {
        let wanted = reversed(path, self.case);
        let rest = &keys[keys.partition_point(|key| key.reversed_path < wanted)..];
        &rest[..rest.partition_point(|key| key.reversed_path == wanted)]
    }

    /// The files with the name that `path` ends in, and of those the ones that share most of its folders.
    /// A set of files that holds only the `excluded` one does not count.
    pub fn namesakes(&self, path: &str, excluded: Option<usize>) -> Option<Namesakes<'_>> {
        let mut best = None;
        let mut keys = self.keys.as_slice();
        let mut offset = 0;
        for (count, segment) in reversed(path, self.case).split_inclusive('/').enumerate() {
            keys = &keys[keys.partition_point(|key| &key.reversed_path[offset..] < segment)..];
            keys = &keys[..keys.partition_point(|key| key.reversed_path[offset..].starts_with(segment))];
            if members_of(keys).all(|member| Some(member) == excluded) {
                break;
            }
            offset += segment.len();
            best = Some(Namesakes { keys, shared: count + 1 });
        }
        best
    }
}

fn reversed(path: &str, case: Case) -> String {
    let mut segments = path.rsplit('/');
    // An address that ends in '/' has an empty name, and matches no file.
    let name = segments.next();
    let folders = segments.filter(|segment| !matches!(*segment, "" | "."));
    let reversed: String = name.into_iter().chain(folders).flat_map(|segment| [segment, "/"]).collect();
    match case {
        Case::Exact => reversed,
        Case::Ignored => reversed.to_lowercase(),
    }
}
