//! The names of an archive's members. Windows writes them in a local code page, and does not say which.
//! They are kept as bytes until the delivery's files have said which names they ask for.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS};
use foldhash::HashSet;
use oem_cp::code_table as oem;

use super::guess::LEGACY_ENCODINGS;
use crate::text::path::{comparable, normalized};

#[derive(Clone, Copy)]
enum CodePage {
    /// The upper half of a DOS code page.
    Dos(&'static [char; 128]),
    DosWithGaps(&'static [Option<char>; 128]),
    Web(&'static Encoding),
}

/// The code page that the ZIP specification prescribes.
const CP437: CodePage = CodePage::Dos(&oem::DECODING_TABLE_CP437);

impl CodePage {
    fn all() -> impl Iterator<Item = Self> {
        let dos = [
            CP437,
            Self::Dos(&oem::DECODING_TABLE_CP850),
            Self::Dos(&oem::DECODING_TABLE_CP852),
            Self::Web(IBM866),
            Self::DosWithGaps(&oem::DECODING_TABLE_CP857),
            Self::Dos(&oem::DECODING_TABLE_CP737),
            Self::Dos(&oem::DECODING_TABLE_CP775),
            Self::Dos(&oem::DECODING_TABLE_CP855),
            Self::Dos(&oem::DECODING_TABLE_CP860),
            Self::Dos(&oem::DECODING_TABLE_CP862),
            Self::Dos(&oem::DECODING_TABLE_CP865),
            Self::Dos(&oem::DECODING_TABLE_CP720),
        ];
        dos.into_iter().chain(LEGACY_ENCODINGS.into_iter().map(Self::Web))
    }

    fn decode(self, bytes: &[u8]) -> String {
        let by_table = |upper_half: &dyn Fn(usize) -> char| {
            bytes
                .iter()
                .map(|&byte| if byte < 0x80 { byte.into() } else { upper_half(usize::from(byte - 0x80)) })
                .collect()
        };
        match self {
            Self::Dos(table) => by_table(&|number| table[number]),
            Self::DosWithGaps(table) => by_table(&|number| table[number].unwrap_or(char::REPLACEMENT_CHARACTER)),
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
        }
    }

    /// From the names alone. Western names have too few other letters for the detector, so they get CP437.
    fn guess(names: &[Rc<[u8]>]) -> Self {
        let is_other_script = |name: &Rc<[u8]>| name.windows(3).any(|bytes| bytes.iter().all(|byte| !byte.is_ascii()));
        if !names.iter().any(is_other_script) {
            return CP437;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        for name in names.iter().take(NAMES_COMPARED) {
            detector.feed(name, false);
            detector.feed(b" ", false);
        }
        let guess = detector.guess(None, Utf8Detection::Deny);
        if [GBK, SHIFT_JIS, BIG5, EUC_KR, IBM866].contains(&guess) { Self::Web(guess) } else { CP437 }
    }
}

/// More names than this would not change the choice of a code page.
const NAMES_COMPARED: usize = 5000;

/// The names in one archive that are not UTF-8, and the code page that they are read in.
pub struct LegacyNames {
    names: Vec<Rc<[u8]>>,
    code_page: Cell<CodePage>,
}

impl LegacyNames {
    /// macOS writes UTF-8 without the flag that says so. So a name is taken as UTF-8 if it can be.
    pub fn among<'n>(names: impl Iterator<Item = &'n [u8]>) -> Self {
        let names: Vec<Rc<[u8]>> = names.filter(|name| str::from_utf8(name).is_err()).map(Rc::from).collect();
        Self { code_page: Cell::new(CodePage::guess(&names)), names }
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    /// Takes the code page that gives the most of the `wanted` names of files and folders.
    pub fn choose_code_page(&self, wanted: &HashSet<String>) {
        let score = |code_page: CodePage| {
            let paths = self.names.iter().take(NAMES_COMPARED).map(|name| comparable(&code_page.decode(name)));
            paths.map(|path| path.split(['/', '\\']).filter(|&segment| wanted.contains(segment)).count()).sum::<usize>()
        };
        let mut best_score = score(self.code_page.get());
        for code_page in CodePage::all() {
            let score = score(code_page);
            if score > best_score {
                best_score = score;
                self.code_page.set(code_page);
            }
        }
    }
}

/// A path as an archive or the caller wrote it.
#[derive(Clone)]
pub enum Name {
    Text(Rc<str>),
    Legacy { bytes: Rc<[u8]>, archive: Rc<LegacyNames> },
}

impl Name {
    pub fn new(bytes: &[u8], archive: &Rc<LegacyNames>) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) => Self::Text(text.into()),
            Err(_) => Self::Legacy { bytes: bytes.into(), archive: Rc::clone(archive) },
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.to_string(),
            Self::Legacy { bytes, archive } => archive.code_page.get().decode(bytes),
        }
    }
}

/// A file's path in the delivery: the names of the archives around it, and then its own.
#[derive(Clone, Default)]
pub struct Path(Vec<Name>);

impl Path {
    pub fn join(&self, name: Name) -> Self {
        Self(self.0.iter().cloned().chain([name]).collect())
    }
}

impl fmt::Display for Path {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A name is decoded before it is split: in Shift_JIS and GBK, a second byte may look like a backslash.
        let names: Vec<String> = self.0.iter().map(|name| normalized(&name.text())).collect();
        formatter.write_str(&names.join("/"))
    }
}
