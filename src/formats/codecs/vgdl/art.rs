//! The pictures of a VGDL game: the files that its `img` parameters name, or else drawn glyphs.

mod glyphs;

use std::path::Path;

use crate::formats::codecs::common::reader::FileReader;
use crate::formats::codecs::png;
use crate::formats::paths;
use crate::map::{Colour, Picture};
use crate::vgdl::{KindDefinition, Rulebook, SpriteClasses, SpriteKind};

pub(super) const BACKGROUND: Colour = Colour::rgb(0x1c, 0x1d, 0x26);
/// The folder of pictures, which is beside the game or, as in GVGAI, a few folders above it.
const FOLDER: &str = "sprites";
const FOLDERS_UP: usize = 3;
const LARGEST_SIDE: u32 = 48;
const COLUMNS: u32 = 16;

/// A picture of each tile, and then one of each kind.
pub(super) struct SpriteSheet {
    pub picture: Picture,
    pub side: u32,
}

/// The picture that an `img` names, if there is one. Of an animation, the first frame.
pub(super) fn find(game: &Path, image: &str, files: &dyn FileReader) -> Option<Picture> {
    let name = image.strip_suffix(".png").unwrap_or(image);
    let folders = game.ancestors().skip(1).take(FOLDERS_UP).filter(|_| paths::stays_inside(name));
    let candidates = folders.flat_map(|folder| {
        ["", "_0"].map(|frame| folder.join(FOLDER).join(format!("{name}{frame}.png")))
    });
    candidates.filter_map(|path| png::decode(&files.read(&path).ok()?).ok()).next()
}

pub(super) fn sheet(rulebook: &Rulebook, find: &dyn Fn(&str) -> Option<Picture>) -> SpriteSheet {
    let own = |kind_definition: &KindDefinition| kind_definition.image.as_deref().and_then(find);
    let found: Vec<_> = rulebook.definitions.iter().map(own).collect();
    let widest = found.iter().flatten().map(Picture::width).max();
    let side = widest.unwrap_or(0).clamp(glyphs::SIDE, LARGEST_SIDE);

    let classes = SpriteClasses::corrected(rulebook);
    let kinds: Vec<_> = (rulebook.kinds().zip(found))
        .map(|(kind, found)| found.unwrap_or_else(|| glyphs::draw(rulebook, &classes, kind)))
        .map(|picture| picture.resized(side))
        .collect();
    let tiles = rulebook.mapping.iter().map(|mapping| {
        // Sprites are stacked so that all can be seen, even those that the game would hide, such as
        // a door under a wall.
        let mut layers: Vec<_> = mapping.kinds.iter().map(|&it| (it, &kinds[it.index()])).collect();
        layers.sort_by_key(|&(kind, picture)| (depth(rulebook, &classes, kind, picture), kind));
        stack(layers.into_iter().map(|(_, picture)| picture), side)
    });
    let all: Vec<_> = tiles.chain(kinds.iter().cloned()).collect();
    SpriteSheet { picture: Picture::sheet(&all, side, COLUMNS), side }
}

/// A key that sorts sprites from the bottom up: floors, other sprites that fill the cell, those
/// with gaps, and the avatar.
fn depth(
    rulebook: &Rulebook,
    classes: &SpriteClasses,
    kind: SpriteKind,
    picture: &Picture,
) -> (bool, bool, bool) {
    let has_gaps = picture.rgba().chunks(4).any(|pixel| pixel[3] < u8::MAX);
    (classes.avatar.contains(kind), has_gaps, !rulebook.scenery(classes).contains(kind))
}

fn stack<'a>(layers: impl Iterator<Item = &'a Picture>, side: u32) -> Picture {
    let mut stacked = Picture::filled(side, side, BACKGROUND);
    for layer in layers {
        (0..side * side).map(|at| (at % side, at / side)).for_each(|(x, y)| {
            stacked.blend(x, y, layer.pixel(x, y));
        });
    }
    stacked
}
