//! Writes src/schema/dictionaries/ from a folder of EXPRESS long forms. See docs/schemas.md.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args().nth(1).ok_or("give the folder that holds the long forms")?);
    let table = fs::read_to_string(folder.join("short-names.csv"))?;
    let pairs = table.lines().skip(1).filter_map(|line| line.split_once(','));
    let short_names = pairs.map(|(entity, short)| (entity.to_lowercase(), short.to_owned())).collect();

    let files: Vec<PathBuf> =
        fs::read_dir(&folder)?.map(|entry| entry.map(|entry| entry.path())).collect::<Result<_, _>>()?;
    let long_form = |id: &str| {
        let is_it = |path: &&PathBuf| path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(id));
        files.iter().find(is_it).and_then(|path| fs::read(path).ok()).unwrap_or_default()
    };
    for (id, text) in steplens::internals::dictionaries(long_form, &short_names)? {
        fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("src/schema/dictionaries/{id}.txt")), text)?;
    }
    Ok(())
}
