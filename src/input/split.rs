//! Joins the parts of a split file: `a.zip.001`, `a.zip.002` and so on are plain pieces of `a.zip`.

use std::collections::BTreeMap;
use std::io;
use std::rc::Rc;

use foldhash::HashSet;

use super::{Input, Source, kinds};
use crate::sorting::Order;

/// A file that was given, whole or in parts.
pub struct GivenFile {
    pub input: Input,
    /// Empty unless it came in parts.
    pub part_paths: Vec<String>,
}

/// Sorted by path. Parts after a gap stay files of their own, and so do parts whose whole file is there too.
pub fn join_parts(inputs: &[&Input]) -> Vec<GivenFile> {
    let paths: HashSet<&str> = inputs.iter().map(|input| input.path.as_str()).collect();
    let mut sorted = inputs.to_vec();
    sorted.order_by_key(|input| &input.path);
    let mut files = Vec::new();
    let mut parts_by_whole: BTreeMap<&str, Vec<&Input>> = BTreeMap::new();
    for input in sorted {
        match kinds::numbered_part(&input.path) {
            Some((whole, number))
                if !paths.contains(whole) && number == parts_by_whole.get(whole).map_or(0, Vec::len) + 1 =>
            {
                parts_by_whole.entry(whole).or_default().push(input);
            }
            _ => files.push(GivenFile { input: input.clone(), part_paths: Vec::new() }),
        }
    }
    for (whole, parts) in parts_by_whole {
        let source = Joined(parts.iter().map(|part| Rc::clone(&part.source)).collect());
        let input = Input { is_in_folder: parts[0].is_in_folder, ..Input::new(whole, source) };
        files.push(GivenFile { input, part_paths: parts.iter().map(|part| part.path.clone()).collect() });
    }
    files.order_by(|one, other| one.input.path.cmp(&other.input.path));
    files
}

struct Joined(Vec<Rc<dyn Source>>);

impl Source for Joined {
    fn size(&self) -> u64 {
        self.0.iter().map(|part| part.size()).sum()
    }

    fn read_at(&self, mut offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        for part in &self.0 {
            if offset < part.size() {
                return part.read_at(offset, buffer);
            }
            offset -= part.size();
        }
        Ok(0)
    }
}
