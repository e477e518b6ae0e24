//! From a map's tree to the bytes of its file.

use std::path::Path;

use super::additions::add_usual_attributes;
use super::file::{TiledFile, TiledSyntax, rebase};
use super::to_json;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::syntax::{encoding, json_rewrite, pretty_json, xml};
use crate::formats::{Error, Fault, paths};

/// Plans a map at a path. In the syntax that it was read in, it keeps its text where it can. If it
/// `is_new`, or changes its syntax, it gets all that Tiled always writes, since loaders expect that.
pub(super) fn plan(
    mut map: TiledFile<'_>,
    syntax: TiledSyntax,
    is_new: bool,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let keeps_text = map.syntax == Some(syntax);
    if is_new || !keeps_text {
        add_usual_attributes(&mut map)?;
    }
    let from = map.folder();
    rebase(&mut map.root, &from, &paths::folder_of(path), map.files);
    let old_bytes = keeps_text.then(|| map.files.read(&map.path)).transpose()?;
    let mut lost = Vec::new();
    let bytes = match syntax {
        TiledSyntax::Xml => xml_bytes(&mut map, old_bytes, &mut lost),
        TiledSyntax::Json if keeps_text && !is_new => {
            let old = TiledFile::open_map(&map.path, map.files)?;
            json_bytes(&map, old_bytes, Some(&old), &mut lost)
        }
        TiledSyntax::Json => json_bytes(&map, old_bytes, None, &mut lost),
    };
    for what in lost {
        plan.note(format!("{what} has no place in this form of Tiled map, and is left out"));
    }
    plan.add(path, bytes.map_err(|fault| map.error(fault))?);
    Ok(())
}

fn xml_bytes(
    map: &mut TiledFile<'_>,
    old_bytes: Option<Vec<u8>>,
    lost: &mut Vec<String>,
) -> Result<Vec<u8>, Fault> {
    map.root.visit(&mut |element| {
        lost.extend(element.json_only.iter().map(|(key, _)| format!("\"{key}\"")));
    });
    match old_bytes {
        Some(bytes) => encoding::rewrite(&bytes, &mut |text| xml::rewrite(text, &map.root)),
        None => Ok(map.root.print().into()),
    }
}

/// With the `old` tree, only what differs from that is changed, and nothing is added that the text
/// leaves out.
fn json_bytes(
    map: &TiledFile<'_>,
    old_bytes: Option<Vec<u8>>,
    old: Option<&TiledFile<'_>>,
    lost: &mut Vec<String>,
) -> Result<Vec<u8>, Fault> {
    let new = to_json::map(&map.root, lost)?;
    let Some(bytes) = old_bytes else { return Ok(pretty_json::print(&new).into()) };
    let old = old.map(|old| to_json::map(&old.root, lost)).transpose()?;
    encoding::rewrite(&bytes, &mut |text| match &old {
        Some(old) => json_rewrite::rewrite_changes(text, old, &new),
        None => json_rewrite::rewrite(text, &new),
    })
}
