//! VGDL's names for colours.

use crate::map::Colour;

const COLOURS: [(&str, u32); 19] = [
    ("BLACK", 0x4a4c5c),
    ("BLUE", 0x3f7fe0),
    ("BROWN", 0x9a6a3c),
    ("DARKBLUE", 0x35509e),
    ("DARKGRAY", 0x5c6070),
    ("GOLD", 0xf0c030),
    ("GRAY", 0x8a8fa0),
    ("GREEN", 0x4cb85c),
    ("LIGHTBLUE", 0x7cc4f4),
    ("LIGHTGRAY", 0xc0c4d0),
    ("LIGHTGREEN", 0x9ce08c),
    ("LIGHTORANGE", 0xf8bc78),
    ("LIGHTRED", 0xf48c8c),
    ("LIGHTYELLOW", 0xf8f0a0),
    ("ORANGE", 0xf09038),
    ("PINK", 0xf090c0),
    ("RED", 0xe04848),
    ("WHITE", 0xf0f0f4),
    ("YELLOW", 0xf4e04c),
];

/// The colour that VGDL calls by this name.
pub(crate) fn colour_named(name: &str) -> Option<Colour> {
    let [_, red, green, blue] = COLOURS.iter().find(|(own, _)| *own == name)?.1.to_be_bytes();
    Some(Colour::rgb(red, green, blue))
}

/// Every name of a colour that VGDL knows.
pub(crate) fn colour_names() -> impl Iterator<Item = &'static str> {
    COLOURS.iter().map(|&(name, _)| name)
}
