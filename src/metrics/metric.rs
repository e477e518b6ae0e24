//! The names of the measures of one level.

use crate::game::{Game, Movement, Role};

/// A measure of one level. `docs/reference/metrics.md` defines each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Metric {
    /// 1 if a way to win was found, and otherwise 0.
    Completable,
    /// The share of cells that are open.
    Empty,
    /// The share of open cells that the player can reach.
    NegativeSpace,
    /// The share of cells that are neither open nor plain ground.
    Decoration,
    /// The share of cells that the solution passes.
    PathShare,
    /// Enemies and gaps, less rewards.
    Leniency,
    /// R squared of the line through the floors.
    Linearity,
    /// The jumps of the solution.
    Jumps,
    /// Those of them that clear a gap or an enemy.
    MeaningfulJumps,
    /// The hierarchical paper's linearity: how far the platforms lie from their line.
    Unevenness,
    /// The hierarchical paper's leniency: the share of columns that are gaps.
    GapShare,
    /// The share of the things to collect that lie on the route.
    GoldOnRoute,
    /// How unlike the corpus its 3x3 windows are.
    StyleDistance,
    /// The share of its busy 8x8 windows that the corpus has too.
    Copied,
    /// How nearly a VGDL level meets the simulated players' constraints.
    Feasibility,
    /// How well skill pays off in a VGDL level.
    Fitness,
    /// How many tiles have a role.
    Count(Role),
}

impl Metric {
    /// The metrics that mean something in a game.
    pub fn of_game(game: &Game) -> Vec<Self> {
        use Metric::*;
        let applies = |metric: &Self| match metric {
            Jumps | MeaningfulJumps => matches!(game.movement(), Movement::Jumping { .. }),
            Feasibility | Fitness => game.is_vgdl(),
            NegativeSpace | Linearity | Unevenness | GoldOnRoute if game.is_vgdl() => false,
            GapShare => game.movement().is_side_scroller(),
            GoldOnRoute => game.roles().contains(Role::Item),
            _ => true,
        };
        let layout = [Completable, Empty, NegativeSpace, Decoration, PathShare, Leniency];
        let play = [Linearity, Jumps, MeaningfulJumps, Unevenness, GapShare, GoldOnRoute];
        let all =
            layout.into_iter().chain(play).chain([Feasibility, Fitness, StyleDistance, Copied]);
        all.filter(applies).chain(game.roles().iter().map(Count)).collect()
    }

    /// Its key in JSON and CSV.
    pub fn name(self) -> String {
        match self {
            Self::Count(role) => format!("count_{role:?}").to_lowercase(),
            _ => self.words().0.into(),
        }
    }

    /// What a designer calls it.
    pub fn title(self, game: &Game) -> String {
        match self {
            Self::Count(role) => {
                let name = game.tile_with_role(role).map(|tile| game.tile_name(tile));
                format!("{} tiles", name.unwrap_or("No"))
            }
            _ => self.words().1.into(),
        }
    }

    /// What it measures, and what the papers call it.
    pub fn help(self) -> &'static str {
        self.words().2
    }

    /// Whether its values are whole numbers.
    pub(crate) fn is_whole(self) -> bool {
        use Metric::*;
        matches!(self, Completable | Leniency | Jumps | MeaningfulJumps | Count(_))
    }

    #[rustfmt::skip]
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Completable => ("completable", "Beatable", "1 if a way to win was found, and otherwise 0 (completable, C)."),
            Self::Empty => ("empty", "Empty space", "The share of cells that are open (e)."),
            Self::NegativeSpace => ("negative_space", "Reachable space", "The share of open cells that the player can get to (negative space, n)."),
            Self::Decoration => ("decoration", "Decoration", "The share of cells that are neither open nor plain ground (d)."),
            Self::PathShare => ("path_share", "Path length", "The share of cells that the solution passes (p)."),
            Self::Leniency => ("leniency", "Danger", "Enemies and gaps, less rewards (leniency, l)."),
            Self::Linearity => ("linearity", "Straightness", "How well one line fits the floors (linearity, R squared)."),
            Self::Jumps => ("jumps", "Jumps", "How often the shortest solution jumps (j)."),
            Self::MeaningfulJumps => ("meaningful_jumps", "Risky jumps", "Jumps over a gap or an enemy (meaningful jumps)."),
            Self::Unevenness => ("unevenness", "Unevenness", "How far the platforms lie from their line (the hierarchical paper's linearity)."),
            Self::GapShare => ("gap_share", "Gaps", "The share of columns with no ground (the hierarchical paper's leniency)."),
            Self::GoldOnRoute => ("gold_on_route", "Items on route", "The share of the things to collect that lie on the drawn route (gold on path)."),
            Self::StyleDistance => ("style_distance", "Style distance", "From 0 to 1, how unlike the examples its 3x3 patterns are (Jensen-Shannon divergence)."),
            Self::Copied => ("copied", "Copied", "The share of its busy 8x8 patterns that the examples have, tile for tile."),
            Self::Feasibility => ("feasibility", "Soundness", "From 0 to 1, how nearly it meets the seven constraints of evolution; at 1 it is feasible."),
            Self::Fitness => ("fitness", "Fitness", "From 0 to 1, by how much a good player outscores a naive one, and how many rules come into play."),
            Self::Count(_) => ("count", "Tiles", "How many tiles do what this one does."),
        }
    }
}
