//! Telling what the layers of tiles are that have no role: backgrounds, such as clouds and far hills,
//! and things to pick up.
//!
//! Pieces leave a background alone. They would otherwise have to match it at every edge.

use std::collections::BTreeMap;

use crate::art::{ChannelContent, ExampleMap, MapTheme, MarkId, StackId};
use crate::game::{MapPart, Role, Roles};
use crate::level::{Cell, Grid, Region};

/// So many in a hundred of a background's tiles are clear of the ground, or span the map.
const LOOSE_PERCENT: usize = 60;
/// A layer is one of props if it fills fewer than so many in a hundred cells.
const PROPS_PERCENT: usize = 8;
/// A layer draws the ground if it has a tile of its own for so many in a hundred of the floors.
const FLOOR_ART_PERCENT: usize = 25;
/// How far over a floor a reward lies at most.
const REWARD_HEIGHT: i32 = 5;

/// The positions of the background's channels. From above, every layer lies on the ground.
pub(super) fn background_channels(theme: &MapTheme) -> Vec<usize> {
    let is_background = |&channel: &usize| {
        let marks = theme.examples[0].stacks.map(|id| theme.stacks[id].marks[channel]);
        matches!(theme.channels[channel].holds, ChannelContent::Tiles(_))
            && !has_role(theme, channel)
            && !holds_rewards(theme, channel)
            && is_loose(theme, channel, &marks)
            && !draws_floors(theme, &marks)
    };
    (0..theme.channels.len()).filter(|_| !theme.is_top_down).filter(is_background).collect()
}

/// Whether a channel has single tiles that lie over floors, and often hover, as coins do.
pub(super) fn holds_rewards(theme: &MapTheme, channel: usize) -> bool {
    if theme.is_top_down
        || !matches!(theme.channels[channel].holds, ChannelContent::Tiles(_))
        || has_role(theme, channel)
    {
        return false;
    }
    let (mut all, mut like, mut hovering) = (0, 0, 0);
    for ExampleMap { stacks, cells, .. } in &theme.examples {
        let mark = |cell: Cell| {
            stacks.get(cell).map_or(MarkId::EMPTY, |id| theme.stacks[id].marks[channel])
        };
        for cell in stacks
            .size()
            .cells()
            .filter(|&it| ![MarkId::EMPTY, MarkId::UNKNOWN].contains(&mark(it)))
        {
            let is_single = cell
                .neighbours()
                .into_iter()
                .all(|it| [MarkId::EMPTY, mark(cell)].contains(&mark(it)));
            let is_floor = |dy: &i32| {
                cells.get(cell.offset(0, *dy)).is_some_and(|it| Roles::FLOOR.contains(it.terrain))
            };
            let height =
                (1..=REWARD_HEIGHT).find(is_floor).filter(|_| is_single && cells[cell].has_room());
            (all, like, hovering) = (
                all + 1,
                like + usize::from(height.is_some()),
                hovering + usize::from(height != Some(1)),
            );
        }
    }
    let area: usize = theme.structures().map(|it| it.size().area()).sum();
    all > 0 && 2 * like > all && 5 * hovering > all && 100 * all < PROPS_PERCENT * area
}

fn has_role(theme: &MapTheme, channel: usize) -> bool {
    let (channel, map) = (&theme.channels[channel], theme.main_example());
    let role = |tile| theme.reading.role_of(map, &map.layers[channel.layer], MapPart::Tile(tile));
    channel.ids().filter_map(|id| channel.tile(id)).any(|tile| role(tile) != Role::Open)
}

fn is_loose(theme: &MapTheme, channel: usize, marks: &Grid<MarkId>) -> bool {
    let cells = theme.main_structure();
    let (stacks, area) = (&theme.examples[0].stacks, marks.size().area());
    let has_mark = |id: StackId, channel: usize| theme.stacks[id].marks[channel] != MarkId::EMPTY;
    let has_props = |&it: &usize| {
        it != channel
            && 100 * stacks.cells_where(|id| has_mark(id, it)).count() < PROPS_PERCENT * area
    };
    let of_props = Vec::from_iter((0..theme.channels.len()).filter(has_props));
    // A crown is clear of the ground, but its trunk in another layer holds it.
    let holds = |cell: Cell| {
        cells.get(cell).is_some_and(|it| it.terrain != Role::Open)
            || stacks.get(cell).is_some_and(|id| of_props.iter().any(|&it| has_mark(id, it)))
    };
    let groups = marks.map(|mark| mark != MarkId::EMPTY).connected_groups();
    let is_loose = |group: &&Vec<Cell>| {
        let bounds = Region::bounding(group.iter().copied()).unwrap_or_default();
        2 * bounds.width > marks.size().width
            && bounds.grown(1, 1).intersection(marks.size().region()) != bounds.grown(1, 1)
            || !group.iter().flat_map(|cell| cell.neighbours()).any(holds)
    };
    let loose: usize = groups.iter().filter(is_loose).map(Vec::len).sum();
    100 * loose >= LOOSE_PERCENT * groups.iter().map(Vec::len).sum::<usize>().max(1)
}

fn draws_floors(theme: &MapTheme, marks: &Grid<MarkId>) -> bool {
    let cells = theme.main_structure();
    let is_floor = |cell: Cell| {
        Roles::GROUND.contains(cells[cell].terrain)
            && cells.get(cell.above()).is_some_and(|it| it.has_room())
    };
    // For each mark: how often it is on a floor, in the ground below, and anywhere else.
    let mut counts = BTreeMap::<MarkId, [usize; 3]>::new();
    for (cell, mark) in marks.iter() {
        let is_ground = Roles::GROUND.contains(cells[cell].terrain);
        counts.entry(mark).or_default()[usize::from(!is_floor(cell)) + usize::from(!is_ground)] +=
            1;
    }
    let own = counts.iter().filter(|&(&mark, &[floor, ground, other])| {
        mark != MarkId::EMPTY && (floor > ground + other || floor + ground > 4 * other)
    });
    let floors: usize = counts.values().map(|count| count[0]).sum();
    100 * own.map(|(_, count)| count[0]).sum::<usize>() > FLOOR_ART_PERCENT * floors
}
