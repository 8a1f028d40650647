//! The structure as JSON, with the fields of [`crate::structure::Structure`].

use std::io;

use super::buffer::Buffer;
use crate::structure::{DeliveredFile, Document, Part, PartDocument, Structure};

pub fn write(structure: &Structure, json: &mut Buffer<'_>) -> io::Result<()> {
    let Structure { parts, uses, roots, orphans, documents } = structure;
    json.raw(r#"{"parts":"#).array(parts, write_part)?;
    json.raw(r#","uses":"#).value(uses)?;
    json.raw(r#","roots":"#).value(roots)?;
    json.raw(r#","orphans":"#).value(orphans)?;
    json.raw(r#","documents":"#).array(documents, write_document)?;
    json.raw("}");
    Ok(())
}

fn write_part(part: &Part, json: &mut Buffer<'_>) -> io::Result<()> {
    let Part { id, version, name, file, node, quantity, model, found_id, found_version, documents } = part;
    json.raw(r#"{"id":"#).text(id)?;
    json.raw(r#","version":"#).text(version)?;
    json.raw(r#","name":"#).text(name)?;
    json.raw(r#","file":"#).text(file)?;
    json.raw(r#","node":"#).id(*node);
    json.raw(r#","quantity":"#).quantity(*quantity)?;
    if let Some(model) = model {
        write_file(model, json.raw(r#","model":"#))?;
    }
    json.optional_text(r#","foundId":"#, found_id.as_deref())?;
    json.optional_text(r#","foundVersion":"#, found_version.as_deref())?;
    json.raw(r#","documents":"#).array(documents, write_part_document)?;
    json.raw("}");
    Ok(())
}

fn write_part_document(of_part: &PartDocument, json: &mut Buffer<'_>) -> io::Result<()> {
    let PartDocument { document, role, portion } = of_part;
    json.raw(r#"{"document":"#).number(*document as u64);
    json.raw(r#","role":"#).text_or_null(role.as_deref())?;
    json.raw(r#","portion":"#).value(portion)?;
    json.raw("}");
    Ok(())
}

fn write_document(document: &Document, json: &mut Buffer<'_>) -> io::Result<()> {
    let Document { id, version, name, file, node, is_file, files, arrival } = document;
    json.raw(r#"{"id":"#).text(id)?;
    json.raw(r#","version":"#).text(version)?;
    json.raw(r#","name":"#).text(name)?;
    json.raw(r#","file":"#).text(file)?;
    json.raw(r#","node":"#).id(*node);
    json.raw(r#","isFile":"#).value(is_file)?;
    json.raw(r#","files":"#).array(files, write_file)?;
    json.raw(r#","arrival":"#).value(arrival)?;
    json.raw("}");
    Ok(())
}

fn write_file(file: &DeliveredFile, json: &mut Buffer<'_>) -> io::Result<()> {
    let DeliveredFile { path, arrival } = file;
    json.raw(r#"{"path":"#).text(path)?;
    json.raw(r#","arrival":"#).value(arrival)?;
    json.raw("}");
    Ok(())
}
