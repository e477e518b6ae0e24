//! The art of a draft: cut from the designer's images or, where there are none, drawn by role.

use std::collections::BTreeMap;

use crate::formats::builtin;
use crate::formats::codecs::common::parsed::ImageCutout;
use crate::game::{Movement, Role};
use crate::level::Region;
use crate::map::{Colour, ImageSource, Picture};

/// A piece of an image as a square. A figure keeps its shape, and stands on the bottom.
pub(super) fn cut(
    cutout: &ImageCutout,
    images: &BTreeMap<ImageSource, Picture>,
    side: u32,
    is_figure: bool,
) -> Option<Picture> {
    let image = images.get(&cutout.image)?;
    let region =
        cutout.region.unwrap_or(Region::new(0, 0, image.width() as i32, image.height() as i32));
    let (width, height) = (f64::from(region.width), f64::from(region.height));
    let (across, down) =
        if is_figure { (width.max(height), width.max(height)) } else { (width, height) };
    Some(Picture::from_fn(side, side, |x, y| {
        let along = |pixel: u32, flipped| {
            let fraction = (f64::from(pixel) + 0.5) / f64::from(side);
            if flipped { 1.0 - fraction } else { fraction }
        };
        // The flips are undone in the reverse of the order in which they are applied.
        let (u, v) = (along(x, cutout.flips.horizontal), along(y, cutout.flips.vertical));
        let (u, v) = if cutout.flips.diagonal { (v, u) } else { (u, v) };
        let (x, y) = (u * across - (across - width) / 2.0, v * down - (down - height));
        let is_inside = (0.0..width).contains(&x) && (0.0..height).contains(&y);
        let colour =
            image.pixel((x + f64::from(region.x)) as u32, (y + f64::from(region.y)) as u32);
        if is_inside && Some(colour) != cutout.colour_key { colour } else { Colour::CLEAR }
    }))
}

/// A plain shape for a role. Tiles of one role differ in colour, by their number among them.
pub(super) fn shape(role: Role, colour: Option<Colour>, number: usize, side: u32) -> Picture {
    let rows: [&str; 8] = match role {
        Role::Open => [
            "        ", "        ", "  -     ", "        ", "        ", "     -  ", "        ",
            "        ",
        ],
        Role::Solid => [
            "++++++++", "+######-", "+######-", "+######-", "+######-", "+######-", "+######-",
            "--------",
        ],
        Role::Diggable => [
            "+++-++++", "###-####", "###-####", "--------", "+++++++-", "#######-", "#######-",
            "--------",
        ],
        Role::OneWay | Role::MovingPlatform => [
            "++++++++", "########", " -    - ", "        ", "        ", "        ", "        ",
            "        ",
        ],
        Role::Ladder => [
            " #    # ", " #++++# ", " #    # ", " #    # ", " #    # ", " #++++# ", " #    # ",
            " #    # ",
        ],
        Role::Rope => [
            "        ", "#+#+#+#+", "        ", "        ", "        ", "        ", "        ",
            "        ",
        ],
        Role::Spring => [
            "        ", "        ", "        ", "++++++++", "  #--#  ", "   ##   ", "  #--#  ",
            "########",
        ],
        Role::Key => [
            "        ", "        ", "+++     ", "+ #++++ ", "##- - - ", "    - - ", "        ",
            "        ",
        ],
        Role::Door => [
            "+#-+#-+#", "+#-+#-+#", "+#-  -+#", "+#-  -+#", "+#-+ -+#", "+#-+ -+#", "+#-+#-+#",
            "+#-+#-+#",
        ],
        Role::Deadly | Role::MovingDanger => [
            "        ", "        ", " +   +  ", " #   #  ", "+#- +#- ", "+#- +#- ", "###-###-",
            "--------",
        ],
        Role::Item => [
            "        ", "   +#   ", "  ++##  ", " ++###- ", " +###-- ", "  ##--  ", "   #-   ",
            "        ",
        ],
        Role::Bonus => [
            "        ", "        ", "   +#   ", "  +###  ", "  ###-  ", "   #-   ", "        ",
            "        ",
        ],
        Role::Food => [
            "        ", "    -   ", "  +#-#  ", " +##### ", " #####- ", " ####-- ", "  #---  ",
            "        ",
        ],
        Role::Enemy => [
            "        ", "  ++++  ", " +##### ", " # ## # ", " ###### ", " ###### ", " -#--#- ",
            " -    - ",
        ],
        Role::Start => [
            "        ", "   ++   ", "   ##   ", " +####+ ", "   ##   ", "   ##   ", "  -  -  ",
            "  -  -  ",
        ],
        Role::Goal => [
            " -+++   ", " -####+ ", " -####  ", " -#     ", " -      ", " -      ", " -      ",
            "---     ",
        ],
    };
    let Colour([red, green, blue, _]) = colour.unwrap_or_else(|| varied(role.colour(), number));
    let shaded = |shade: fn(u8) -> u8| Colour::rgb(shade(red), shade(green), shade(blue));
    Picture::from_fn(side, side, |x, y| {
        match rows[(y * 8 / side) as usize].as_bytes()[(x * 8 / side) as usize] {
            b'+' => shaded(|channel| channel + (255 - channel) / 4),
            b'#' => shaded(|channel| channel),
            b'-' => shaded(|channel| channel - channel / 3),
            _ => Colour::CLEAR,
        }
    })
}

fn varied(Colour(mut channels): Colour, number: usize) -> Colour {
    for (channel, stride) in channels.iter_mut().zip([37, 59, 83]).filter(|_| number > 0) {
        *channel = channel.saturating_add_signed((number * stride % 111) as i8 - 65);
    }
    Colour(channels)
}

/// The player of the built-in game that moves in the same way.
pub(super) fn player(movement: &Movement, side: u32) -> Picture {
    let games = builtin::tile_games();
    let mut alike = games
        .filter(|game| std::mem::discriminant(game.movement()) == std::mem::discriminant(movement));
    let Some(game) = alike.next() else { return shape(Role::Start, None, 0, side) };
    game.art().cut(game.art().player().stand).resized(side)
}
