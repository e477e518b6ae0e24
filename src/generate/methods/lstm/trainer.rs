//! Training a network an epoch at a time, and keeping the one that tests best.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::excess::TileCountLimits;
use super::net::{Adam, Dropout, Loss, Weights};
use super::practice::{Practice, PracticeResult};
use super::shard::{self, BatchShard, WINDOW};
use super::tokenized::TokenizedLevel;
use super::training_data::TrainingSet;
use super::{Epoch, Network, NetworkInfo, Recipe, StringToken};
use crate::game::{Game, Movement, Role};
use crate::generate::{Error, Example, Method, Slicing, parallel};
use crate::metrics::mean;
use crate::random::HashedRandom;
use crate::solve::Monitor;

/// How many epochs may pass with no new best before training stops.
const PATIENCE: u16 = 10;
/// The same with practice, whose results vary more from one epoch to the next.
const PATIENCE_WITH_PRACTICE: u16 = 40;
/// The fewest steps in an epoch, so that a small corpus is not given up on too soon.
const FEWEST_STEPS: usize = 16;
/// The learning rate of a layer of one block. It falls with the square root of their number.
const RATE: f32 = 0.07;
/// The steps over which the rate rises at first, while Adam's running means are still unreliable.
const WARM_UP: usize = 20;

/// The most epochs before practice begins. Any later, and training might stop first.
const LATEST_PRACTICE: u16 = 15;
/// How many times as many tokens a practice writes as an epoch learns from. On Mario, 3 makes 95%
/// of raw levels playable, 9 makes 97% and 15 makes 98%, but each is slower to train and plainer.
const PRACTICE_TOKENS: usize = 3;
/// One in so many of those levels is imitated.
const IMITATED: usize = 6;
/// The most slices in one of them.
const LONGEST_EXERCISE: usize = 200;
/// The share of practice levels that must be playable before mistakes are unlearned. Any sooner,
/// nearly everything that it writes is a mistake, and unlearning it all makes the network write
/// noise.
const READY_TO_UNLEARN: f32 = 0.5;
/// For the same reason, the most weight that mistakes may have, as a share of an epoch. It was set
/// by trial.
const MOST_UNLEARNING: f32 = 0.16;

/// A network that is being trained.
pub struct Trainer {
    info: NetworkInfo,
    training_set: TrainingSet,
    practice: Option<Practice>,
    optimiser: Adam,
    shards: Vec<BatchShard>,
    rng: ChaCha8Rng,
    threads: NonZeroUsize,
    best: Option<Arc<Network>>,
}

impl std::fmt::Debug for Trainer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Trainer").field("info", &self.info).finish_non_exhaustive()
    }
}

impl Trainer {
    /// Spells the examples, solving them if the encoding has paths. It will use every core.
    pub fn new(
        game: &Game,
        examples: &[Example],
        recipe: Recipe,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        Method::Lstm.check(game)?;
        let (recipe, mut rng) = (recipe.within_limits(), ChaCha8Rng::seed_from_u64(recipe.seed));
        let sizes = examples.iter().map(|it| Slicing::of(game).length_and_breadth(it.level.size()));
        let breadth = sizes.clone().map(|size| size.1).max().ok_or(Error::EmptyCorpus)?;
        let usual_length = sizes.map(|size| size.0).sum::<usize>() / examples.len();
        let practises = recipe.practice && recipe.encoding.paths && Self::can_practise(game);
        let tokenized = |example: &Example| {
            let mut tokenized =
                TokenizedLevel::new(game, example, breadth, recipe.encoding.paths, monitor);
            if practises {
                tokenized.exclude_tight_spots(game, &example.level, monitor);
            }
            tokenized
        };
        let mut tokenized_levels: Vec<_> = examples.iter().map(tokenized).collect();
        if monitor.is_cancelled() {
            return Err(Error::Cancelled);
        }
        tokenized_levels.shuffle(&mut rng);

        let tiles = tokenized_levels.iter().flat_map(|tokenized| tokenized.slices.iter().flatten());
        let tokens = Vec::from_iter(BTreeSet::from_iter(tiles.copied().chain(StringToken::MARKS)));
        let role = |symbol| Some((symbol, game.role(game.tile_with_symbol(symbol)?)));
        let roles = tokens.iter().filter_map(|token| role(token.symbol()?)).collect();
        let info = NetworkInfo {
            game: game.name().into(),
            roles,
            recipe,
            breadth,
            tokens,
            epoch: Epoch::default(),
        };
        let (shape, training_set) = (info.shape(), TrainingSet::new(&tokenized_levels, &info));
        let shard = |_| BatchShard::new(shape, &training_set.training, &mut rng);
        Ok(Self {
            shards: (0..recipe.batch / Recipe::SHARD).map(shard).collect(),
            optimiser: Adam::new(Weights::random(shape, &mut rng)),
            practice: practises.then(|| Practice {
                game: game.clone(),
                length: usual_length.min(LONGEST_EXERCISE),
                count_limits: TileCountLimits::of(&tokenized_levels),
            }),
            threads: parallel::cores(),
            best: None,
            info,
            training_set,
            rng,
        })
    }

    /// Whether the solver can check a game's levels quickly enough for [`Recipe::practice`].
    pub(crate) fn can_practise(game: &Game) -> bool {
        matches!(game.movement(), Movement::Jumping { .. }) && !game.roles().contains(Role::Item)
    }

    /// Uses at most so many threads. The network comes out the same.
    #[must_use]
    pub fn with_threads(self, threads: NonZeroUsize) -> Self {
        Self { threads, ..self }
    }

    /// Trains for an epoch, unless the epochs have run out, the network has stopped getting
    /// better, or the work is cancelled. Progress is reported against the most that is left.
    pub fn epoch(&mut self, monitor: &Monitor) -> Option<Epoch> {
        let (before, most) = (self.info.epoch, self.info.recipe.epochs);
        let best = self.best.as_ref().map(|best| best.epoch());
        let patience = if self.practice.is_some() { PATIENCE_WITH_PRACTICE } else { PATIENCE };
        if before.number >= most.min(best.map_or(0, |best| best.number) + patience) {
            return None;
        }
        let (steps, mut loss) = (self.steps_per_epoch(), Loss::default());
        let (first, last) = (usize::from(before.number) * steps, usize::from(most) * steps);
        for step in (first..first + steps).take_while(|_| !monitor.is_cancelled()) {
            monitor.report(self.effort(step), self.effort(last));
            let warm_up = ((step + 1) as f32 / WARM_UP as f32).min(1.0);
            loss = loss + self.step(warm_up * (1.0 - step as f32 / last as f32));
        }
        let mut network =
            Network { info: self.info.clone(), weights: self.optimiser.smoothed.clone() };
        // A corpus of one slice has nothing to hold out.
        let tested = Some(self.test(monitor)).filter(|tested| tested.count > 0).unwrap_or(loss);

        let results = if before.number >= self.epochs_before_practice() {
            self.practise(&network, monitor)
        } else {
            Vec::new()
        };
        let playable =
            mean(results.iter().filter_map(|results| results.is_playable.map(f64::from)));
        if monitor.is_cancelled() {
            return None;
        }
        let epoch = before.next(loss.mean(), tested.mean(), playable.map(|share| share as f32));
        let unlearning =
            if epoch.playable >= Some(READY_TO_UNLEARN) { MOST_UNLEARNING } else { 0.0 };
        self.training_set.add_practice(results, unlearning * self.tokens_per_epoch() as f32);
        (self.info.epoch, network.info.epoch) = (epoch, epoch);
        if best.is_none_or(|best| epoch.cost() < best.cost()) {
            self.best = Some(Arc::new(network));
        }
        Some(epoch)
    }

    /// The network of the best epoch so far.
    pub fn best(&self) -> Option<&Arc<Network>> {
        self.best.as_ref()
    }

    /// Trains to the end, and gives the best network.
    pub fn finish(mut self, monitor: &Monitor) -> Result<Arc<Network>, Error> {
        while self.epoch(monitor).is_some() {}
        self.best.filter(|_| !monitor.is_cancelled()).ok_or(Error::Cancelled)
    }

    /// How many tokens an epoch learns from, padding included.
    pub fn tokens_per_epoch(&self) -> usize {
        self.steps_per_epoch() * usize::from(self.info.recipe.batch) * WINDOW
    }

    /// At first its levels are noise, which teaches nothing.
    fn epochs_before_practice(&self) -> u16 {
        let epochs = self.info.recipe.epochs;
        if self.practice.is_some() { (epochs / 6).min(LATEST_PRACTICE) } else { epochs }
    }

    /// About how long it takes to get as far as a step. Practice doubles the time of an epoch.
    fn effort(&self, step: usize) -> usize {
        let unpractised = usize::from(self.epochs_before_practice()) * self.steps_per_epoch();
        step + step.saturating_sub(unpractised)
    }

    fn steps_per_epoch(&self) -> usize {
        let windows: usize =
            self.training_set.training.iter().map(|it| it.len().div_ceil(WINDOW)).sum();
        windows.div_ceil(self.info.recipe.batch.into()).max(FEWEST_STEPS)
    }

    /// Learns from one window of every lane, at a share of the full rate.
    fn step(&mut self, share: f32) -> Loss {
        let Recipe { dropout, units, .. } = self.info.recipe;
        for shard in &mut self.shards {
            shard.refill(|| self.training_set.next_sequence(&mut self.rng));
        }
        let learn = |shard: &mut BatchShard| {
            shard.learn(&self.optimiser.weights, Dropout::percent(dropout))
        };
        let loss: Loss = parallel::map(&mut self.shards, self.threads, learn).into_iter().sum();
        let gradients = self.shards.iter().map(|shard| &shard.gradient);
        self.optimiser.step(gradients, loss.count, share * RATE / f32::from(units).sqrt());
        loss
    }

    fn test(&self, monitor: &Monitor) -> Loss {
        let (sequences, shards) = (&self.training_set.held_out, self.shards.len());
        let share = |first| sequences.iter().skip(first).step_by(shards);
        let test = |first| shard::test(&self.optimiser.smoothed, share(first), monitor);
        parallel::map(0..shards, self.threads, test).into_iter().sum()
    }

    /// Has the network write some levels, and checks them, if it practises at all.
    fn practise(&self, network: &Network, monitor: &Monitor) -> Vec<PracticeResult> {
        let (Some(practice), info) = (&self.practice, &self.info) else { return Vec::new() };
        let tokens: usize = (0..practice.length)
            .map(|slice| info.recipe.encoding.tokens_in(slice, info.breadth))
            .sum();
        let random = HashedRandom::new(info.recipe.seed).fork(info.epoch.number.into());
        let exercise = |number: usize| {
            let (is_imitated, random) =
                (number.is_multiple_of(IMITATED), random.fork(number as u64));
            (!monitor.is_cancelled())
                .then(|| practice.exercise(network, is_imitated, random, monitor))
        };
        let count = (PRACTICE_TOKENS * self.tokens_per_epoch()).div_ceil(tokens.max(WINDOW));
        parallel::map(0..count, self.threads, exercise).into_iter().flatten().collect()
    }
}
