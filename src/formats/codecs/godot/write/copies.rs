//! Making a stored node suit another place in another scene, and putting it there.

use std::rc::Rc;

use tscn::{Document, Section, SectionKind, Value};

use super::overrides::NodeEdit;
use crate::formats::Error;
use crate::formats::codecs::godot::edit::{respell, set_property, set_text_field, with_strings};
use crate::formats::codecs::godot::file::{GodotFile, resource_kind};
use crate::formats::codecs::godot::fragment::LINK_ENDS;
use crate::formats::codecs::godot::node_paths::{self, ROOT, join, moved};
use crate::formats::codecs::godot::values::{PlainValue, spell_number, spell_point};
use crate::map::{Object, Point};

/// The track of an animation that moves its player's parent.
const POSITION_TRACK: &str = ".:position";

/// Where a node and the objects that it refers to were, and where they are to be.
pub(super) struct Relocation<'a> {
    pub old: &'a str,
    pub new: &'a str,
    /// The old path of each of those objects, and its new one if it has any.
    pub targets: Vec<(&'a str, Option<&'a str>)>,
}

impl Relocation<'_> {
    pub fn changes_nothing(&self) -> bool {
        self.old == self.new && self.targets.iter().all(|&(old, new)| new == Some(old))
    }

    /// What becomes of a path from the scene's root. There is none if what it meant has gone.
    fn path(&self, path: &str) -> Option<String> {
        let of_target = |&(old, new): &(&str, Option<&str>)| {
            moved(path, old, old).map(|_| moved(path, old, new?))
        };
        let own = moved(path, self.old, self.new).map(Some);
        own.or_else(|| self.targets.iter().find_map(of_target))
            .unwrap_or_else(|| Some(path.to_owned()))
    }

    /// Changes the paths in one of the node's sections, and says whether it is still of any use.
    pub fn apply(&self, section: &mut Section) -> bool {
        if section.kind == SectionKind::Node {
            self.apply_to_node(section);
            return true;
        }
        let is_link = matches!(section.kind, SectionKind::Connection | SectionKind::Editable);
        for end in LINK_ENDS.into_iter().filter(|_| is_link) {
            match section.field_str(end).map(|it| self.path(it)) {
                Some(Some(path)) => set_text_field(section, end, &path),
                Some(None) => return false,
                None => {}
            }
        }
        true
    }

    fn apply_to_node(&self, section: &mut Section) {
        let old = path_of(section);
        let new = self.path(&old).unwrap_or_else(|| old.clone());
        let (parent, name) = node_paths::split(&new);
        set_text_field(section, "name", name);
        set_text_field(section, "parent", parent);
        for property in &mut section.props {
            let changed = property.paths.iter().filter_map(|it| {
                let (way, rest) = node_paths::split_property(&it.path);
                let target = self.path(&join(&old, way));
                let is_right = !way.starts_with("..") || target.as_ref() == Some(&join(&new, way));
                let spelled = target.map(|target| node_paths::relative(&new, &target) + rest);
                (!is_right).then(|| (it.span.clone(), spelled.unwrap_or_default()))
            });
            let changed = Vec::from_iter(changed);
            if !changed.is_empty() {
                respell(property, with_strings(&property.value_raw, changed));
            }
        }
    }
}

fn path_of(node: &Section) -> String {
    join(node.field_str("parent").unwrap_or(ROOT), node.field_str("name").unwrap_or(""))
}

/// Whether an object may have an animation of its own position.
pub(super) fn is_animated(object: &Object) -> bool {
    object.original.contains(POSITION_TRACK)
}

/// Gives a node's section a position in its parent. A control keeps its size, for which `get` has its
/// present offsets.
pub(super) fn place(section: &mut Section, position: Point, get: Option<&dyn Fn(&str) -> f64>) {
    let Some(get) = get else { return set_property(section, "position", spell_point(position)) };
    let (x, y) = (position.x - get("offset_left"), position.y - get("offset_top"));
    for (key, by) in
        [("offset_left", x), ("offset_top", y), ("offset_right", x), ("offset_bottom", y)]
    {
        set_property(section, key, spell_number(get(key) + by));
    }
}

/// Gives the first node of a fragment a position, and moves any animation of that with it.
pub(super) fn place_fragment(fragment: &mut Document, position: Point, is_control: bool) {
    let Some(top) = fragment.sections.iter_mut().find(|it| it.kind == SectionKind::Node) else {
        return;
    };
    let old = top.clone();
    let offset = |key: &str| old.prop(key).and_then(|it| it.value.number()).unwrap_or(0.0);
    place(top, position, is_control.then_some(&offset));

    let mut players =
        fragment.sections.iter().filter(|it| it.field_str("type") == Some("AnimationPlayer"));
    let path = path_of(&old);
    if players.all(|it| it.field_str("parent") == Some(&path) && it.prop("root_node").is_none()) {
        let was = old.prop("position").and_then(|it| it.value.point()).unwrap_or_default();
        let animations =
            fragment.sections.iter_mut().filter(|it| it.field_str("type") == Some("Animation"));
        animations.for_each(|it| move_tracks(it, position.offset(-was.x, -was.y)));
    }
}

fn move_tracks(animation: &mut Section, by: Point) {
    let is_position =
        |value: &Value| value.items().first().and_then(Value::as_str) == Some(POSITION_TRACK);
    let tracks = animation.props.iter().filter(|it| is_position(&it.value));
    let keys = Vec::from_iter(
        tracks.filter_map(|it| Some(format!("{}/keys", it.key.strip_suffix("/path")?))),
    );
    for property in animation.props.iter_mut().filter(|it| keys.contains(&it.key)) {
        let moved = |part: &str| {
            let ((x, y), rest) =
                part.split_once(')').and_then(|(own, rest)| Some((own.split_once(',')?, rest)))?;
            Some(spell_point(by.offset(x.trim().parse().ok()?, y.trim().parse().ok()?)) + rest)
        };
        let mut parts = property.value_raw.split("Vector2(");
        let first = parts.next().unwrap_or("").to_owned();
        let spelled = parts
            .fold(first, |all, it| all + &moved(it).unwrap_or_else(|| format!("Vector2({it}")));
        respell(property, spelled);
    }
}

/// Adds a fragment to a scene, with its nodes after one of the scene's sections or else after all.
pub(super) fn insert(
    edit: &mut NodeEdit<'_>,
    fragment: &Rc<GodotFile>,
    after: Option<usize>,
) -> Result<(), Error> {
    for section in fragment.sections().skip(1).filter(|it| resource_kind(it.section()).is_none()) {
        let section = edit.scene.adopt(&section)?;
        match after.filter(|_| section.kind == SectionKind::Node) {
            Some(index) => edit.scene.sections.add_after(index, section),
            None => edit.scene.sections.add(section),
        };
    }
    Ok(())
}
