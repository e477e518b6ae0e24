//! Writing a [`Map`], by changing the text of a scene only where the two differ.
//!
//! The first pass writes `tiles` and `nodes`. The scene is then read again, so that `finishing` sees it as
//! Godot will.

mod copies;
mod finishing;
mod header;
mod nodes;
mod overrides;
mod pairing;
mod tiles;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::Path;

use self::overrides::NodeEdit;
use super::frame::MapFrame;
use super::project::GodotProject;
use super::read::OpenedScene;
use crate::formats::Error;
use crate::formats::codecs::common::codec::WriteRequest;
use crate::formats::codecs::common::export::ExportPlan;
use crate::formats::codecs::syntax::encoding;
use crate::game::{Game, MapPart, Role};
use crate::level::{Cell, Region};
use crate::map::{Layer, Map, Object, ObjectShape};

/// A marker within so many cells of the start is where the player comes back to life.
const MARKER_REACH: f64 = 3.0;

/// Plans the scene of a map: the export's base, or else the map's own file, changed to hold it.
pub(super) fn write(
    request: &WriteRequest<'_>,
    map: &Map,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let WriteRequest { game, path, files, .. } = *request;
    let source = request.options.base.as_deref().unwrap_or(&map.file);
    let project = &GodotProject::around(source, Some(game), files);
    let base = OpenedScene::read(project, &project.open(source)?)?;
    if base.map.cell_size != map.cell_size {
        let (own, wanted) = (base.map.cell_size, map.cell_size);
        return Err(Error::new(source, format!("its cells are {own}, and the level's {wanted}")));
    }
    let is_edit = !map.is_generated && files.is_same_file(source, &map.file);
    let map = if is_edit { Cow::Borrowed(map) } else { with_markers_at_start(map, &base, game) };
    let (old_frame, frame) = (base.frame, frame_of(&map, &base, is_edit));
    let (base, pairs) = pairing::pair(project, base, (&map, frame), is_edit, plan)?;

    let mut edit = NodeEdit::new(project, &base.tree);
    tiles::write(&mut edit, &base, (&map, frame), is_edit)?;
    nodes::write(&mut edit, &base, (&map, frame), &pairs, plan)?;
    let written = OpenedScene::parse(project, source, &edit.into_text());
    let written =
        written.map_err(|it| Error::new(path, format!("the new scene would be broken ({it})")))?;

    let mut edit = NodeEdit::new(project, &written.tree);
    finishing::drop_loose_connections(&mut edit, &base.tree);
    finishing::fit_cameras(&mut edit, (old_frame, frame), !is_edit);
    if written.frame.bounds_in_scene() != frame.bounds_in_scene() {
        finishing::record_bounds(&mut edit, frame);
    }
    if written.tree.file.document != base.tree.file.document {
        finishing::note_stale_parts(&base.tree, &written.tree, plan);
    }
    if !files.is_same_file(source, path) {
        finishing::note_next_levels(project, &written.tree, plan);
    }
    finishing::note_differences(game, (&map, frame), &written, plan);
    header::prepare_for(&mut edit, project, path, plan);
    add_to_plan(project, source, &edit.into_text(), path, plan)
}

/// Plans a copy of a scene.
pub(super) fn copy(
    project: &GodotProject<'_>,
    scene: &OpenedScene,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let mut edit = NodeEdit::new(project, &scene.tree);
    header::prepare_for(&mut edit, project, path, plan);
    add_to_plan(project, &scene.tree.file.path, &edit.into_text(), path, plan)
}

/// Plans a text, in the encoding and with the line ends of the file that it was made from.
fn add_to_plan(
    project: &GodotProject<'_>,
    source: &Path,
    text: &str,
    path: &Path,
    plan: &mut ExportPlan,
) -> Result<(), Error> {
    let old = project.files.read(source)?;
    let mut with_line_ends = |old: &str| match old.contains("\r\n") {
        true => Ok(text.replace('\n', "\r\n")),
        false => Ok(text.to_owned()),
    };
    let bytes = match encoding::decode(&old) == text {
        true => old,
        false => encoding::rewrite(&old, &mut with_line_ends).map_err(|it| it.in_file(source))?,
    };
    plan.add(path, bytes);
    Ok(())
}

/// Where a map goes in a scene. It keeps the bottom left corner, near which a level's pits end.
fn frame_of(map: &Map, base: &OpenedScene, is_edit: bool) -> MapFrame {
    let old = base.frame.region;
    let corner =
        map.place_in_file.origin.filter(|_| is_edit).unwrap_or(Cell::new(old.x, old.bottom()));
    let size = map.size;
    base.frame.with_region(Region::new(corner.x, corner.y - size.height, size.width, size.height))
}

/// A new map in which whatever went with the start of its example goes with its own: a marker or a
/// zone beside that, or the player where something else is the start. The generator takes those for scenery.
fn with_markers_at_start<'a>(map: &'a Map, base: &OpenedScene, game: &Game) -> Cow<'a, Map> {
    let start_of = |map| game.reading()?.objects_with(map, Role::Start).next();
    let Some((old, new)) = start_of(&base.map).zip(start_of(map)) else {
        return Cow::Borrowed(map);
    };
    let reach = MARKER_REACH * f64::from(map.cell_size.width);
    let goes_with_start = |&(layer, object): &(usize, &Object)| {
        let role = game
            .reading()
            .map(|it| it.role_of(&base.map, &base.map.layers[layer], MapPart::Object(object)));
        let node = base.node_of(object);
        let is_only_one =
            || base.map.objects().filter(|(_, it)| it.class == object.class).count() == 1;
        let is_marker = || {
            object.shape == ObjectShape::Point || base.tree[node].scene.is_some() && is_only_one()
        };
        let is_near = object.position().distance(old.position()) <= reach;
        role == Some(Role::Open)
            && (is_near && is_marker() || base.player.is_some_and(|it| it.object == node))
    };
    let followers = base.map.objects().filter(goes_with_start);
    let mut followers = BTreeSet::from_iter(followers.map(|(_, it)| &it.original));
    let (mut map, start) = (map.clone(), new.position());
    for object in map.layers.iter_mut().filter_map(Layer::objects_mut).flatten() {
        if followers.remove(&object.original) {
            object.move_by(start.offset(-object.position().x, -object.position().y));
        }
    }
    Cow::Owned(map)
}
