//! The pictures of nodes.

use tscn::Value;

use super::file::FileSection;
use super::project::GodotProject;
use super::transform::Transform;
use super::tree::{Node, NodeId, NodeTree};
use super::values::{self, PlainValue};
use crate::level::{Region, Size};
use crate::map::{Image, ImagePart, ImageSource, PicturePlacement, Point, Rect};

/// How many textures may wrap one another. It ends a circle of them.
const MOST_WRAPPERS: usize = 4;
/// No image is larger, in pixels.
const LARGEST_IMAGE: f64 = 65_536.0;

pub(super) struct Sprite {
    pub part: ImagePart,
    pub placement: PicturePlacement,
}

/// The first sprite that can be seen in a node or below it, in the coordinates that `from_scene` gives.
pub(super) fn first(
    project: &GodotProject<'_>,
    tree: &NodeTree,
    top: NodeId,
    from_scene: Transform,
) -> Option<Sprite> {
    let is_shown = |id: NodeId| {
        let mut below_top = tree.ancestors(id).take_while(|&it| it != top);
        below_top.all(|it| tree[it].is_placed() && tree[it].flag("visible", true))
    };
    let sprite = |id: NodeId| {
        let node = &tree[id];
        let part = picture(project, node).filter(|_| is_shown(id))?;
        let (width, height) = (f64::from(part.region.width), f64::from(part.region.height));
        let offset = node.get("offset").and_then(Value::point).unwrap_or_default();
        let rect = match node.flag("centered", true) {
            true => Rect::centred(offset, width, height),
            false => Rect { left: offset.x, top: offset.y, width, height },
        };
        let sign = |key| if node.flag(key, false) { -1.0 } else { 1.0 };
        let mirror = Point { x: sign("flip_h"), y: sign("flip_v") };
        let transform = from_scene.after(node.transform);
        let flips = transform.after(Transform::new(Point::default(), 0.0, mirror, 0.0)).flips();
        Some(Sprite {
            part,
            placement: PicturePlacement { rect: transform.bounds_of(rect), flips },
        })
    };
    tree.subtree(top).find_map(sprite)
}

fn picture(project: &GodotProject<'_>, node: &Node) -> Option<ImagePart> {
    let frame = node.number("frame").unwrap_or(0.0).max(0.0) as i32;
    match &*node.class {
        "Sprite2D" => {
            let mut part = texture(project, &node.declaration_in("texture")?)?;
            if node.flag("region_enabled", false) {
                part.region = within(part.region, node.get("region_rect")?.rect()?)?;
            }
            let count = |key| node.number(key).map_or(1, |it| it.clamp(1.0, 1024.0) as i32);
            let (columns, rows) = (count("hframes"), count("vframes"));
            let Region { x, y, width, height } = part.region;
            let (width, height) = (width / columns, height / rows);
            let (column, row) = (frame % columns, frame / columns % rows);
            let region = Region::new(x + column * width, y + row * height, width, height);
            (!region.is_empty()).then_some(ImagePart { region, ..part })
        }
        "AnimatedSprite2D" => {
            let frames = project.optional_resource(&node.declaration_in("sprite_frames")?)?;
            let (all, wanted) = (frames.get("animations")?.items(), node.get("animation"));
            let wanted = wanted.and_then(Value::as_str).unwrap_or("default");
            let is_wanted =
                |it: &&Value| values::entry(it, "name").and_then(Value::as_str) == Some(wanted);
            let shown =
                values::entry(all.iter().find(is_wanted).or(all.first())?, "frames")?.items();
            let shown = values::entry(shown.get(frame as usize).or(shown.first())?, "texture")?;
            texture(project, &frames.file.declaration_of(shown)?)
        }
        _ => None,
    }
}

/// The pixels of a texture. An image that cannot be measured has a region of no size.
pub(super) fn texture(project: &GodotProject<'_>, declaration: &FileSection) -> Option<ImagePart> {
    unwrapped(project, declaration, MOST_WRAPPERS)
}

fn unwrapped(
    project: &GodotProject<'_>,
    declaration: &FileSection,
    wrappers: usize,
) -> Option<ImagePart> {
    let Some(wrapper) = project.optional_resource(declaration) else {
        let path = project.optional_path(declaration)?;
        let region = project.image_size(&path).unwrap_or(Size::new(0, 0)).region();
        let image = Image { source: ImageSource::File(path), colour_key: None };
        return Some(ImagePart { image, region });
    };
    let inner =
        wrapper.declaration_in("atlas").or_else(|| wrapper.declaration_in("diffuse_texture"))?;
    let part = unwrapped(project, &inner, wrappers.checked_sub(1)?)?;
    let own = wrapper.get("region").and_then(Value::rect).and_then(|it| within(part.region, it));
    Some(ImagePart { region: own.unwrap_or(part.region), ..part })
}

/// The pixels of a rectangle that is measured from the corner of a region.
fn within(outer: Region, Rect { left, top, width, height }: Rect) -> Option<Region> {
    let [x, y, width, height] =
        [left, top, width, height].map(|it| it.round().clamp(0.0, LARGEST_IMAGE) as i32);
    Some(Region::new(outer.x + x, outer.y + y, width, height)).filter(|it| !it.is_empty())
}
