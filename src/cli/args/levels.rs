//! The arguments for generating, checking and repairing levels.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use clap::Args;

use super::{CommonArgs, CorpusArgs, LearningArgs, OutputArgs};
use crate::generate::{Difficulty, Settings};
use crate::level::{Region, Section, Size};
use crate::solve::CheckOptions;

#[derive(Debug, Args)]
pub struct GenerateArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// A model that `waytile train` saved, to use in place of learning
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// A file with one x,y point a line. A point may end in ,dig_left, ,dig_right or a mark such as
    /// ,key. A line with only the word branch begins a side way
    #[arg(long, value_name = "FILE")]
    pub route: Option<PathBuf>,
    /// Columns and rows [default: the game's, or those of the example that a map looks like]
    #[arg(long, value_name = "WxH")]
    pub size: Option<Size>,
    /// The example that lends a whole map its look and size [default: the seed picks one]
    #[arg(long, value_name = "EXAMPLE")]
    pub like: Option<String>,
    /// A room of an LDtk or Tiled world to make anew, like world.ldtk/Cellar. The level gets its
    /// size, lines up with its neighbours' openings, and takes its place in what is written
    #[arg(long, value_name = "LEVEL", conflicts_with_all = ["size", "opening", "until_end"])]
    pub room: Option<PathBuf>,
    /// A level to make variations of. They keep its size, start, goal, locks and route
    #[arg(long, value_name = "LEVEL", conflicts_with_all = ["size", "opening", "until_end", "room", "raw"])]
    pub remix: Option<PathBuf>,
    /// A level to grow again, with its size, locks, route and look
    #[arg(long, value_name = "LEVEL", conflicts_with_all = ["size", "opening", "until_end", "room", "remix"])]
    pub regrow: Option<PathBuf>,
    /// The only cells of that level to grow again: the column and row of a corner, and a size
    #[arg(long, value_name = "X,Y,WxH", value_parser = region, requires = "regrow")]
    pub region: Option<Region>,
    /// How much of a remixed level changes, from 0 to 1
    #[arg(long, value_name = "A", default_value_t = Settings::REMIX_AMOUNT, value_parser = share, requires = "remix")]
    pub amount: f32,
    /// From 0 to 1, or a rise or a fall along the level like 0.2..0.9 [default: as the examples are]
    #[arg(long, value_name = "D[..D]")]
    pub difficulty: Option<Difficulty>,
    /// With --count, a set of levels that measure evenly from one difficulty to another, like 0.2..0.9
    #[arg(long, value_name = "D..D", conflicts_with_all = ["difficulty", "raw", "remix", "regrow", "room"])]
    pub series: Option<Difficulty>,
    /// In a series, the number of the first level that has a role or a kind of object, like enemy=3
    #[arg(long, value_name = "KIND=N", requires = "series", value_parser = introduction)]
    pub introduce: Vec<(String, NonZeroUsize)>,
    /// A region, and the number of the theme that its ground has, from `waytile pieces`; may be repeated
    #[arg(long, value_name = "X,Y,WxH=N", value_parser = theme)]
    pub theme: Vec<(Region, Section)>,
    /// A role, a kind of object or a piece that is never placed
    #[arg(long, value_name = "KIND")]
    pub without: Vec<String>,
    /// Let a win leave out parts of the route
    #[arg(long)]
    pub allow_shortcuts: bool,
    /// A level to begin with: its tiles are kept, and the rest follows on from them
    #[arg(long = "continue", value_name = "FILE")]
    pub opening: Option<PathBuf>,
    /// Let the network decide how long each level is (lstm only)
    #[arg(long, conflicts_with = "route")]
    pub until_end: bool,
    /// The first level's seed; each further level adds one
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many levels to make
    #[arg(long, value_name = "N", default_value = "1")]
    pub count: NonZeroU32,
    /// Give the model's own sample, with no constraints, resampling or repair
    #[arg(long)]
    pub raw: bool,
    /// How many tiles of a kind to have, such as gold=10..15 or guards=0; may be repeated
    #[arg(long, value_name = "KIND=MIN..MAX")]
    pub tiles: Vec<WantedCount>,
    /// From 0.25 to 4: below 1 is tamer than the examples, above 1 is more adventurous
    #[arg(long, value_name = "T", default_value_t = 1.0, value_parser = temperature)]
    pub temperature: f32,
    /// How many cells ahead each tile must leave a context that the examples have
    #[arg(long, value_name = "N", default_value_t = Settings::default().look_ahead)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=Settings::MAX_LOOK_AHEAD.into()))]
    pub look_ahead: u8,
    /// How many simulation steps evolve may take for each level [default: 10000000]
    #[arg(long, value_name = "N")]
    pub steps: Option<u64>,
    #[command(flatten)]
    pub out: OutputArgs,
    #[command(flatten)]
    pub learning: LearningArgs,
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    /// Check each as a piece of a longer level, entered and left through padding
    #[arg(long)]
    pub segment: bool,
    /// How many states to search before the verdict is "unknown"
    #[arg(long, value_name = "STATES", default_value_t = CheckOptions::default().states)]
    pub budget: u64,
    /// Levels, projects, folders of levels, or a game's folder for the maps that it was made from
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// A route to check each level against, in place of its own: a file with one x,y point a line
    #[arg(long, value_name = "FILE", conflicts_with = "segment")]
    pub route: Option<PathBuf>,
    /// Also play each level this many times as a clumsy player would, and say how often that fails
    #[arg(long, value_name = "RUNS", conflicts_with = "segment")]
    pub clumsy: Option<NonZeroU32>,
    /// Add where the middle of a body's feet is after each tick, in cells
    #[arg(long, requires = "json")]
    pub trace: bool,
    /// Print only the levels that are not playable, and then how many there are of each verdict
    #[arg(long, conflicts_with = "json")]
    pub summary: bool,
    /// A folder for a picture of each level that is not playable, with its problems framed
    #[arg(long, value_name = "FOLDER")]
    pub pictures: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct RepairArgs {
    #[command(flatten)]
    pub common: CommonArgs,
    #[command(flatten)]
    pub corpus: CorpusArgs,
    /// The level to mend; it is left as it is
    pub file: PathBuf,
    #[command(flatten)]
    pub out: OutputArgs,
    /// Also mend shortcuts, traps, ambushes and what is out of reach
    #[arg(long)]
    pub warnings: bool,
}

/// The value of `--tiles`.
#[derive(Clone, Debug)]
pub struct WantedCount {
    pub label: String,
    pub range: (u32, u32),
}

impl std::str::FromStr for WantedCount {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let (label, range) = text.split_once('=')?;
            let (min, max) = range.split_once("..").unwrap_or((range, range));
            Some(Self { label: label.to_owned(), range: (min.parse().ok()?, max.parse().ok()?) })
        };
        parse().ok_or("write a kind and a count, like gold=10..15 or guards=0")
    }
}

fn temperature(text: &str) -> Result<f32, String> {
    let range = Settings::TEMPERATURES;
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
}

fn share(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("write a number from 0 to 1")
}

/// A theme is numbered from 1.
fn theme(text: &str) -> Result<(Region, Section), &'static str> {
    let (place, number) = text.split_once('=').unwrap_or((text, ""));
    let number = number.trim().parse::<u8>().ok().and_then(|it| it.checked_sub(1));
    Ok((
        region(place)?,
        Section(number.ok_or("write a region and a theme's number, like 0,0,30x20=2")?),
    ))
}

pub(super) fn region(text: &str) -> Result<Region, &'static str> {
    let parse = || {
        let [x, y, size] = text.split(',').collect::<Vec<_>>().try_into().ok()?;
        let [x, y] = [x, y].map(|it| it.trim().parse::<u16>().ok().map(i32::from));
        Some(Region { x: x?, y: y?, ..size.trim().parse::<Size>().ok()?.region() })
    };
    parse().ok_or("write a column, a row and a size, like 10,4,12x8")
}

fn introduction(text: &str) -> Result<(String, NonZeroUsize), &'static str> {
    let parts =
        text.rsplit_once('=').and_then(|(kind, at)| Some((kind.to_owned(), at.parse().ok()?)));
    parts.ok_or("write a kind and the number of a level, like enemy=3")
}
