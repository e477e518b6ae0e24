//! A game that has been built from a draft: giving it a size and counts, checking it and saving it.

use std::path::Path;
use std::sync::Arc;

use crate::formats::export::ExportPlan;
use crate::formats::{Error, Fault};
use crate::game::{CountRule, Game, GameDefinition, Role};
use crate::generate::Example;
use crate::level::{Level, Size};
use crate::solve::{CheckOptions, Monitor, Report, Verdict, Violation};
use crate::{formats, solve};

/// A game that was made from a draft, and the examples as levels of it.
#[derive(Clone, Debug)]
pub(crate) struct BuiltGame {
    /// The game.
    pub game: Arc<Game>,
    /// The examples, each with a start and a goal if the game needs them.
    pub examples: Vec<Example>,
    /// The game's definition before it was checked, which is what its file holds.
    definition: GameDefinition,
}

impl BuiltGame {
    /// Gives a game the size and the counts of its examples.
    pub(super) fn measured(
        mut definition: GameDefinition,
        unmeasured: &Game,
        examples: Vec<Example>,
    ) -> Result<Self, Fault> {
        let mut sizes: Vec<_> = examples.iter().map(|example| example.level.size()).collect();
        sizes.sort_by_key(|size| size.area());
        definition.default_size =
            sizes.get(sizes.len() / 2).copied().unwrap_or(definition.default_size);
        definition.counts = counts(unmeasured, &examples, definition.default_size);
        let has_ambush = |Example { level, .. }: &Example| {
            !solve::dangers_near_start(unmeasured, level.tiles(), level.markers).is_empty()
        };
        definition.has_ambushes = Some(examples.iter().any(has_ambush));
        let game = Game::new(definition.clone(), unmeasured.art().sheet().clone());
        let game = game.map_err(Fault::new)?.with_maps(unmeasured.maps().to_vec());
        Ok(Self { game: Arc::new(game), examples, definition })
    }

    /// The check of each example, just as it is checked anywhere else. It stops early if the monitor is cancelled.
    pub fn check(&self, monitor: &Monitor) -> Vec<Report> {
        let check = |(done, example): (usize, &Example)| {
            monitor.report(done, self.examples.len());
            example.check(&self.game, CheckOptions::default(), monitor)
        };
        self.examples
            .iter()
            .enumerate()
            .take_while(|_| !monitor.is_cancelled())
            .map(check)
            .collect()
    }

    /// The position of the first example that was not won, and what stops the player there.
    pub fn first_failure(reports: &[Report]) -> Option<(usize, &Violation)> {
        let mut lost = reports.iter().enumerate().filter(|it| it.1.verdict != Verdict::Playable);
        lost.find_map(|(at, report)| Some((at, report.violations.first()?)))
    }

    /// Plans the game's folder: its file, its art and a copy of its examples.
    pub fn plan(&self, folder: &Path) -> Result<ExportPlan, Error> {
        formats::game::plan_folder(&self.game, self.definition.clone(), &self.examples, folder)
    }
}

/// The count rules of a game. Generated levels aim for between the lower and the upper quartile of
/// the examples' counts, scaled to the default size.
fn counts(game: &Game, examples: &[Example], size: Size) -> Vec<CountRule> {
    let counted = [
        (Role::Item, "items"),
        (Role::Bonus, "bonuses"),
        (Role::Food, "food"),
        (Role::Enemy, "enemies"),
    ];
    let rule = |(role, label): (Role, &str)| {
        let count = |level: &Level| {
            level.tiles().cells_where(|tile| game.cell_roles(tile).figure == Some(role)).count()
        };
        let scaled =
            |level: &Level| (count(level) * size.area()).div_ceil(level.size().area()) as u32;
        let mut found: Vec<_> = examples.iter().map(|example| scaled(&example.level)).collect();
        found.sort_unstable();
        let is_needed =
            role == Role::Item && game.movement().digs() && !game.roles().contains(Role::Goal);
        let least = u32::from(is_needed);
        let quartile = |quarters: usize| {
            found.get(found.len() * quarters / 4).map_or(least, |&n| n.max(least))
        };
        let unscaled = examples.iter().map(|example| count(&example.level) as u32);
        let most = unscaled.chain(found.iter().copied()).max().unwrap_or(0);
        CountRule {
            role,
            label: label.to_owned(),
            allowed: (least, 2 * most + 10),
            usual: (quartile(1), quartile(3)),
        }
    };
    counted.into_iter().filter(|&(role, _)| game.roles().contains(role)).map(rule).collect()
}
