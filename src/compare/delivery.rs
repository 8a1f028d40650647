//! Checks one of the two deliveries, and makes the digests of its files.

use std::io::{self, Read};

use foldhash::{HashMap, HashSet};
use twox_hash::XxHash3_128;

use crate::check::{self, Checked, Options, Phase, Progress};
use crate::graph::geometry::{Digest, Geometry};
use crate::input::{Input, Origin, Unpacker};
use crate::report::Report;
use crate::sorting::Order;

/// All that a comparison needs of a delivery. It holds no file's content, and can be compared with several others.
pub struct Delivery {
    pub(super) report: Report,
    /// By path.
    pub(super) geometries: HashMap<String, Geometry>,
    /// For each referenced file that is not STEP, by its path.
    pub(super) contents: HashMap<String, Content>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Content {
    pub digest: Digest,
    pub size: u64,
}

impl Delivery {
    /// Checks a delivery and makes its digests. The options' listener is told of both.
    pub fn read(inputs: &[Input], options: &Options<'_>) -> Self {
        let Checked { report, origins, geometries, .. } =
            check::check_without_viewer(inputs, options, check::Purpose::Comparison);
        let step_files: HashSet<&str> = report.files.iter().map(|file| file.path.as_str()).collect();
        let targets = report.package.iter().flat_map(|package| &package.links).filter_map(|link| link.target.as_ref());
        let mut others: Vec<(&String, &Origin)> = targets
            .filter(|path| !step_files.contains(path.as_str()))
            .filter_map(|path| origins.get_key_value(path))
            .collect();
        others.order_by_key(|&(path, origin)| (origin.position(), path));
        others.dedup_by_key(|&mut (path, _)| path);
        let mut unpacker = Unpacker::default();
        let mut contents = HashMap::default();
        for (number, &(path, origin)) in others.iter().enumerate() {
            if let Some(listener) = &options.on_progress {
                listener(&Progress {
                    path: path.clone(),
                    files_done: step_files.len() + number,
                    files_total: step_files.len() + others.len(),
                    phase: Phase::Reading,
                    done: 0,
                    total: 0,
                });
            }
            if let Some(content) = unpacker.open(origin).ok().and_then(|reader| Content::read(reader).ok()) {
                contents.insert(path.clone(), content);
            }
        }
        Self { report, geometries, contents }
    }
}

impl Content {
    fn read(mut reader: impl Read) -> io::Result<Self> {
        let mut hasher = XxHash3_128::new();
        let mut buffer = vec![0; 1 << 16];
        let mut size = 0;
        while let count @ 1.. = reader.read(&mut buffer)? {
            hasher.write(&buffer[..count]);
            size += count as u64;
        }
        Ok(Self { digest: hasher.finish_128(), size })
    }
}
