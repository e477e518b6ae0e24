//! Every weight of the guess, with its reason.
//!
//! A score is a sum of weights, each times how far its evidence holds, from 0 to 1. One point is
//! about one clear piece of evidence. No code branches on the value of a weight: it compares whole
//! scores with each other, or with the thresholds at the end.
//!
//! The values are estimates, which were adjusted on the real games of `docs/research/figures.md`.
//! A test there draws other tables at random, and leaves out each game in turn.

macro_rules! weights {
    ($($(#[$reason:meta])* $name:ident = $value:expr;)*) => {
        /// What each piece of evidence is worth.
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct Weights {
            $($(#[$reason])* pub(super) $name: f64,)*
        }

        impl Weights {
            pub const USUAL: Self = Self { $($name: $value,)* };

            #[cfg(test)]
            pub(super) fn map(self, mut change: impl FnMut(f64) -> f64) -> Self {
                Self { $($name: change(self.$name),)* }
            }
        }
    };
}

weights! {
    // Where the ground is stored, before any cell is looked at.

    /// Parts are marked as collision. A game's code reads such marks, so little outweighs them.
    marked_collision = 4.0;
    /// Parts are only named like walls, which may be art.
    marked_walls = 1.5;
    /// Nothing is marked, which leaves no ground at all.
    nothing_marked = -1.0;
    /// A layer is named as collision.
    collision_layer = 3.0;
    /// A layer is named as walls, seen from above, where walls are all that blocks.
    wall_layer = 2.5;
    /// A layer is named as ground, seen from the side.
    ground_layer = 2.2;
    /// A layer is named as walls or platforms, seen from the side, where walls may be behind.
    platform_layer = 1.8;
    /// A layer is named for trees or houses, seen from above.
    obstacle_layer = 1.5;
    /// A layer is named as the main one, whatever that holds.
    main_layer = 1.0;
    /// A layer's name says nothing.
    unnamed_layer = 0.3;
    /// A layer is named for what is ground only in the other view.
    other_view_layer = -1.0;
    /// A layer is named as something else.
    other_layer = -2.5;
    /// It is an IntGrid, which is where LDtk keeps collision.
    int_grid = 1.5;
    /// It is hidden, so it is there for the code.
    hidden_layer = 1.0;
    /// Most of a named layer's tiles have collision shapes.
    shaped_layer = 1.5;
    /// Some of its tiles are marked solid, so the rest were meant to be open.
    partly_marked_layer = -2.0;
    /// Several layers are each named as ground, and a game would use them all.
    named_layers_together = 0.4;
    /// Several layers are taken together, though nothing says so.
    unnamed_layers_together = -0.2;
    /// A layer has to be split into floor and walls, which takes one more guess.
    split_layer = -1.0;
    /// An IntGrid's values are named as floors, and none as a wall.
    floor_values = 1.5;
    /// Tiles have collision shapes, which are work to draw.
    tile_shapes = 3.0;
    /// Tiles have a true property whose name says nothing.
    tile_flag = 1.2;
    /// Plain shapes lie in a layer that is named as ground.
    named_shapes = 3.0;
    /// Plain shapes lie in a layer whose name says nothing.
    unnamed_shapes = 1.0;

    // How a ground fits the maps.

    /// Figures are inside walls, where no designer puts them.
    figures_in_walls = -6.0;
    /// Figures are walled off from most others. Secrets and locked rooms are too.
    figures_cut_off = -2.0;
    /// The maps come out nearly empty, or nearly all solid.
    implausible_share = -5.0;
    /// A view from above has fewer signs than a side view, so it starts ahead.
    from_above = 0.5;
    /// The maps are walled in, as rooms are.
    walled_edges = 0.7;
    /// The open cells have a floor painted under them.
    painted_floor = 1.5;
    /// Objects have ground below them, more than above or beside: the best sign of gravity.
    resting_objects = 4.0;
    /// Objects that would fall have nothing below them.
    hanging_objects = -1.5;
    /// There is more ground at the bottom than at the top.
    ground_at_bottom = 2.0;
    /// There are more thin ledges than thin posts.
    ledges = 1.5;
    /// A name belongs to one view, as "ladder" does. Two are counted.
    word_of_view = 0.8;
    /// There is a backdrop or parallax.
    backdrop = 0.8;
    /// The maps are far wider than high.
    wide_maps = 1.0;
    /// The examples can be won. An empty map can too, so this cannot outweigh the marks.
    examples_won = 1.5;
    /// Not one can, though a shipped level always could.
    no_example_won = -1.0;

    // What is a start or a goal.

    /// It is named as one.
    named_end = 3.5;
    /// It is named as a door, which may be either, or neither.
    named_door = 1.5;
    /// It is named as something else, or lies in a layer of scenery.
    named_otherwise = -1.5;
    /// Each map has it exactly once. That says more, the more maps there are.
    once_in_each_map = 3.0;
    /// Maps lack it, and each level needs one.
    missing_from_maps = -3.0;
    /// It stands on a floor, in the open.
    on_a_floor = 1.0;
    /// It is at its own end of the way. At the other end this counts against it.
    at_its_end = 2.0;
    /// It is an object, or lies in a layer of spawns, which code reads.
    read_by_code = 0.5;
    /// It is a tile of the ground, where a corner may occur once by chance.
    part_of_ground = -1.5;

    // What is deadly.

    /// Its picture is a row of teeth.
    teeth = 3.0;
    /// Its picture is one point, as a roof's or a fir's is too.
    one_point = 1.5;
    /// It is bright red or orange, as bricks may be.
    hot_colour = 1.5;
    /// It is green, as grass is.
    green = -1.5;
    /// It is named as water, which drowns the player in some games.
    named_water = 1.0;
    /// It sticks out of floors, walls and ceilings alike. Props only stand or hang.
    on_every_side = 2.5;
    /// It lines pits.
    lines_pits = 2.5;
    /// Nothing stands in it or on it, though much would by chance.
    avoided = 2.0;
    /// Things stand in it or on it as they do anywhere.
    stood_on = -3.0;
    /// It fills its cell and is solid, as ordinary ground is.
    plain_block = -1.0;
    /// It touches no ground.
    loose = -1.5;
    /// It lies in a layer of scenery.
    in_scenery = -2.0;
    /// Other dangers have names, so this one would likely have one too.
    others_are_named = -1.0;

    // What is a reward.

    /// It hangs in the air, within a jump of some ground.
    within_a_jump = 1.5;
    /// Another is near, as on an arc.
    in_a_row = 1.5;
    /// It lies in dead ends.
    in_dead_ends = 2.0;
    /// It is yellow. Fences and lamps hang in rows too, so its place alone is not enough.
    golden = 2.0;

    // Thresholds.

    /// A score that leads by less than this is in doubt, and is asked about.
    clear_lead = 0.75;
    /// From here on, a part is offered as a start or a goal.
    end_offered = 1.5;
    /// From here on it is taken for one. Three maps that agree in everything are enough.
    end_taken = 4.6;
    /// From here on it is taken without asking.
    end_sure = 5.4;
    /// From here on, a part is asked about as a danger. It takes two pieces of evidence.
    danger_asked = 2.5;
    /// From here on it is taken for one.
    danger_taken = 4.0;
    /// From here on, a part is taken for a reward.
    reward_taken = 3.6;
}

/// The sum of some weights, each times how far its evidence holds.
pub(super) fn total(evidence: &[(f64, f64)]) -> f64 {
    evidence.iter().map(|(weight, amount)| weight * amount).sum()
}

/// The share of some things that pass a test, or 0 if there are none.
pub(super) fn share<T>(all: &[T], test: impl Fn(&T) -> bool) -> f64 {
    all.iter().filter(|it| test(it)).count() as f64 / all.len().max(1) as f64
}
