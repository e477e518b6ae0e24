//! What the benchmarks share.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use waytile::formats::{self, builtin};
use waytile::game::Game;
use waytile::generate::{Example, Method};
use waytile::level::{Cell, Level, Route, Size};

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The folder of published levels, if `WAYTILE_DATA` names one.
pub fn data() -> Option<PathBuf> {
    std::env::var_os("WAYTILE_DATA").map(PathBuf::from)
}

pub fn game(name: &str) -> Outcome<Arc<Game>> {
    Ok(Arc::new(formats::game::load(name.as_ref())?))
}

/// The built-in games that are VGDL games, or those that are made of single tiles.
pub fn built_in_games(vgdl: bool) -> Outcome<Vec<Arc<Game>>> {
    let games = builtin::names().map(game).collect::<Outcome<Vec<_>>>()?;
    let has_maps = |game: &Game| Method::usual_for(game) == Method::Pieces;
    Ok(games.into_iter().filter(|game| game.is_vgdl() == vgdl && !has_maps(game)).collect())
}

pub fn corpus(folder: &Path, game: &Game) -> Outcome<Vec<Example>> {
    let loaded = formats::corpus::load(folder, game)?;
    Ok(loaded.examples.into_iter().map(|(_, example)| example).collect())
}

/// An empty level with a route.
pub fn template(game: &Game, size: Size, route: Route) -> Level {
    let mut template = Level::filled(size, game.empty_tile());
    template.route = route;
    template
}

/// A stroke that swings from side to side along the length of a level: six times in one of the
/// game's usual size, and as steeply in any other.
pub fn zigzag(game: &Game, size: Size) -> Route {
    let is_wide = size.width > 2 * size.height;
    let length = |size: Size| if is_wide { size.width - 2 } else { size.height - 7 };
    let (usual, right, bottom) = (length(game.default_size()), size.width - 2, size.height - 2);
    Route::through((0..=6 * length(size) / usual).map(|turn| {
        let swing = |breadth: i32| if turn % 2 == 0 { breadth } else { breadth / 3 };
        match usual * turn / 6 {
            along if is_wide => Cell::new(along, swing(bottom)),
            along => Cell::new(swing(right), bottom - along),
        }
    }))
}

/// How many milliseconds some runs took, shortest first.
pub struct Times(Vec<f64>);

impl Times {
    /// Times a run for each number below `runs`.
    pub fn of<T>(runs: usize, mut run: impl FnMut(usize) -> Outcome<T>) -> Outcome<Self> {
        let mut times = Vec::with_capacity(runs);
        for number in 0..runs {
            let start = Instant::now();
            std::hint::black_box(run(number)?);
            times.push(start.elapsed());
        }
        Ok(times.into_iter().collect())
    }

    pub fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() * percent / 100).min(self.0.len() - 1)]
    }

    pub fn median(&self) -> f64 {
        self.percentile(50)
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }
}

impl FromIterator<std::time::Duration> for Times {
    fn from_iter<I: IntoIterator<Item = std::time::Duration>>(times: I) -> Self {
        let mut millis = Vec::from_iter(times.into_iter().map(|time| time.as_secs_f64() * 1000.0));
        millis.sort_by(f64::total_cmp);
        Self(millis)
    }
}

/// The last column of a row: a target that is an upper limit, and whether it was met.
pub fn against(figure: f64, most: f64) -> String {
    format!("{} {most}", if figure <= most { "within" } else { "MISSES" })
}
